import { show } from "./objects.js";

const GUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/;

/** A form gives ids in braces and upper case. The Web API gives them bare and lower case, and refuses braces. */
export function bareId(id: string): string {
  return id.replace(/^\{(.*)\}$/, "$1").toLowerCase();
}

export function isGuid(id: unknown): id is string {
  return typeof id === "string" && GUID.test(bareId(id));
}

/** The bare form of `id`. `subject` names the property or table in the error. */
export function toGuid(id: unknown, subject: string): string {
  if (typeof id === "string" && GUID.test(id)) return id;
  const bare = typeof id === "string" ? bareId(id) : "";
  if (!GUID.test(bare)) throw new Error(`${subject}: ${show(id)} is not a GUID`);
  return bare;
}
