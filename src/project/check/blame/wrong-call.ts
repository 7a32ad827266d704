import type { FormState } from "../../../testing/xrm/door.js";
import type { Subject } from "./subject.js";
import { isDefinedInScripts, nearMiss, NOWHERE_DEFINED } from "./unknown-name.js";

const TYPES = [Array, Date, Map, Number, Object, Promise, Response, Set, String];
const OF_LANGUAGE = [JSON, Math, ...TYPES, ...TYPES.map(({ prototype }) => prototype)].flatMap(
  Object.getOwnPropertyNames,
);
const CLIENT_API_STYLE = /^(get|set|add|remove|clear|fire)[A-Z]/;
const IN_NAMESPACE = /^(window\.)?[A-Z]\w*\./;

function clientApiNames({ formContext, xrm, attributes, allControls, tabs }: FormState): string[] {
  const { data, ui } = formContext;
  const parts = [...attributes.values(), ...allControls, ...tabs, ...tabs.flatMap(({ sections }) => sections)];
  const owners = [formContext, data, data.entity, ui, ui.controls, xrm.Navigation, xrm.Utility, xrm.WebApi];
  return [...owners, ...parts.map(({ api }) => api)].flatMap((owner) => Object.getOwnPropertyNames(owner ?? {}));
}

/** For a call such as `Fab.Depot.lock` that is not a function. Gives the cause, if no data would make it one. */
export function explainWrongCall(callee: string, form: FormState, subject: Subject): string | undefined {
  const [, name] = /\.(\w+)$/.exec(callee) ?? [];
  if (!name || OF_LANGUAGE.includes(name) || isDefinedInScripts(name, subject)) return undefined;
  const ofClientApi = clientApiNames(form);
  if (ofClientApi.includes(name))
    return CLIENT_API_STYLE.test(name) ? "It belongs to another of the client API's objects." : undefined;

  // A setter is no misspelt getter.
  const alike = [...OF_LANGUAGE, ...ofClientApi].filter((other) => other[0]?.toLowerCase() === name[0]?.toLowerCase());
  const meant = nearMiss(name, alike);
  if (meant) return `Did you mean ${meant}?`;
  return IN_NAMESPACE.test(callee) && !callee.startsWith("Xrm.") ? NOWHERE_DEFINED : undefined;
}
