export type JsonObject = Record<string, unknown>;

/** Scripts run in a frame of their own, so a value from the form can fail `instanceof`. Its tag tells all the same. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** An object whose keys are data. A promise or a map has none, and would pass for one that is empty. */
export function isObject(value: unknown): value is JsonObject {
  return tagOf(value) === "[object Object]";
}

export function isDate(value: unknown): value is Date {
  return tagOf(value) === "[object Date]";
}

export function isEmpty(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** A wrong value, for an error's message. JSON would show a promise as `{}`, and NaN as null. */
export function show(value: unknown): string {
  return typeof value === "string" || isObject(value) || Array.isArray(value) ? JSON.stringify(value) : String(value);
}
