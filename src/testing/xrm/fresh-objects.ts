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
  const original = owner[key];
  Object.defineProperty(owner, key, {
    get: () => Object.defineProperties({}, Object.getOwnPropertyDescriptors(original)),
  });
}
