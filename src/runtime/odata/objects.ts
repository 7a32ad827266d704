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

export function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export function isEmpty(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** A wrong value, for an error's message. JSON would show a promise as `{}`, and NaN as null. */
export function show(value: unknown): string {
  try {
    return typeof value === "string" || isObject(value) || Array.isArray(value) ? JSON.stringify(value) : String(value);
  } catch {
    // It contains itself, or is too deep to write out.
    return tagOf(value);
  }
}

/** The service reads no JSON and no expression that is nested deeper. */
const MOST_LEVELS = 100;

/** Stops a recursion before the stack does. */
export function checkDepth(depth: number, subject: string, most = MOST_LEVELS): void {
  if (depth > most) throw new Error(`${subject} contains itself, or is nested more than ${most} levels deep`);
}

/** As many levels as the service takes conditions, since `{ or: [soFar, next] }` in a loop makes one for each. */
export function checkWhereDepth(depth: number): void {
  checkDepth(depth, "The where", 500);
}
