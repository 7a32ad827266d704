import type { FormState } from "../model/form-state.js";
import type { ScriptFunction } from "../model/handler-list.js";

interface Found {
  owner: unknown;
  /** The part of the name that led to the owner. */
  path: string[];
  value: unknown;
}

function walk(form: FormState, dottedName: string): Found {
  const names = dottedName.replace(/^window\./, "").split(".");
  let found: Found = { owner: undefined, path: [], value: form.options.scripts ?? globalThis };
  for (const [index, name] of names.entries()) {
    const owner = found.value;
    if (owner === undefined || owner === null) break;
    const value =
      name in Object.prototype && !Object.hasOwn(owner, name) ? undefined : Reflect.get(Object(owner), name);
    found = { owner, path: names.slice(0, index), value };
  }
  return found;
}

/** The function registered under a dotted name, with its namespace as `this`. */
export function findFunction(form: FormState, dottedName: string): ScriptFunction | undefined {
  const { owner, value } = walk(form, dottedName);
  return typeof value === "function" ? (value as ScriptFunction).bind(owner) : undefined;
}

function hintAbout(owner: unknown, path: string[]): string {
  if (owner === globalThis) return "No loaded script defines it; in a test, pass it to createForm in scripts.";
  // A window's own hundreds of members would bury those of the scripts.
  if (path.length === 0 && "document" in Object(owner)) return "No loaded script defines it.";
  return `${path.join(".") || "scripts"} has: ${Object.keys(Object(owner)).join(", ") || "nothing"}.`;
}

export function refuseFunction(form: FormState, dottedName: string): never {
  const { owner, path } = walk(form, dottedName);
  throw new Error(`Web resource method does not exist: ${dottedName}. ${hintAbout(owner, path)}`);
}
