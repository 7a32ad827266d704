const LISTED_NAMES = 60;

/** The form, which records each gap of the kit before it throws, since a script may catch the error. */
export interface GapRecorder {
  notSimulated(what: string): never;
}

/** Completes a part of the client API: each of the `missing` methods exists, as on the platform, and throws. */
export function withGaps<Api>(form: GapRecorder, owner: string, members: object, missing: readonly string[] = []): Api {
  const api = members as Record<string, unknown>;
  for (const name of missing) api[name] = () => form.notSimulated(`${owner}.${name}`);
  return api as Api;
}

/** Throws for a name that was not found, listing those that exist. */
export function refuseName(what: string, name: unknown, existing: Iterable<string>): never {
  const names = [...new Set(existing)];
  const more = names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : "";
  const listed = names.length > 0 ? `There are: ${names.slice(0, LISTED_NAMES).join(", ")}${more}.` : "There are none.";
  throw new Error(`There is no ${what} ${describe(name)}. ${listed}`);
}

export function requireOneOf<const Value>(call: string, value: unknown, allowed: readonly Value[]): Value {
  if (allowed.includes(value as Value)) return value as Value;
  throw new TypeError(`${call} takes ${allowed.map(describe).join(" or ")}, not ${describe(value)}.`);
}

export function requireBoolean(call: string, value: unknown): boolean {
  return requireOneOf(call, value, [true, false]);
}

export function requireText(call: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new TypeError(`${call} takes a string, not ${describe(value)}.`);
}

export function describe(value: unknown): string {
  try {
    return typeof value === "string" || typeof value === "object" ? JSON.stringify(value) : String(value);
  } catch {
    return "an object";
  }
}

/** `Xrm` rejects with plain objects, so a message is not always an `Error`'s. */
export function messageOf(error: unknown): string {
  const message = typeof error === "string" ? error : (error as { message?: unknown } | null)?.message;
  return typeof message === "string" ? message : describe(error);
}
