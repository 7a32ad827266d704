export type JsonObject = Record<string, unknown>;

/** An object whose keys are data. An array or a date is a value in itself. */
export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function isEmpty(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}
