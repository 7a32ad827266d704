import type { FormState } from "./model/form-state.js";

/** Has the form hand out a new object each time that a script asks for one of its parts. */
export function handOutFreshObjects(form: FormState): void {
  const sections = form.tabs.flatMap((tab) => tab.sections);
  for (const part of [...form.attributes.values(), ...form.allControls, ...form.tabs, ...sections]) renew(part, "api");
  renew(form.formContext.data, "entity");
  renew(form.formContext, "data");
  renew(form.formContext, "ui");
  renew(form, "formContext");
}

function renew<Key extends string>(owner: Record<Key, object>, key: Key): void {
  Object.defineProperty(owner, key, { get: copierOf(owner[key]) });
}

/** A spread would call the getters and lose what is not enumerable. Copying every descriptor is many times slower. */
function copierOf<Original extends object>(original: Original): () => Original {
  const members = Object.entries(Object.getOwnPropertyDescriptors(original));
  const isPlain = ([, member]: [string, PropertyDescriptor]): boolean => Boolean(member.enumerable && member.writable);
  const plain = Object.fromEntries(members.filter(isPlain).map(([name, { value }]) => [name, value as unknown]));
  const special = Object.fromEntries(members.filter((member) => !isPlain(member)));
  return () => Object.defineProperties({ ...plain }, special) as Original;
}
