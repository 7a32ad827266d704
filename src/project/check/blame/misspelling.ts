import type { FormState } from "../../../testing/xrm/door.js";
import type { Subject } from "./subject.js";
import { isDefinedInScripts, nearMiss } from "./unknown-name.js";

const OF_LANGUAGE = [Array, Date, Number, Object, Promise, String].flatMap((type) => [type, type.prototype]);

function partsOf({ formContext, xrm, attributes, allControls, tabs }: FormState): object[] {
  const { data, ui } = formContext;
  return [
    ...[formContext, data, data.entity, ui, ui.controls, xrm.Navigation, xrm.Utility, xrm.WebApi],
    ...[...attributes.values(), ...allControls, ...tabs, ...tabs.flatMap(({ sections }) => sections)].map(
      ({ api }) => api,
    ),
  ];
}

/** The method of the language or the client API for which `name` is a slip of the pen. No data would make it exist. */
export function meantMethod(name: string, form: FormState, subject: Subject): string | undefined {
  const known = [...OF_LANGUAGE, JSON, Math, ...partsOf(form)].flatMap((owner) =>
    Object.getOwnPropertyNames(owner ?? {}),
  );
  if (known.includes(name) || !/^\w+$/.test(name) || isDefinedInScripts(name, subject)) return undefined;
  // A setter is no misspelt getter.
  return nearMiss(
    name,
    known.filter((other) => other[0]?.toLowerCase() === name[0]?.toLowerCase()),
  );
}
