import { isObject, type JsonObject } from "./objects.js";

/** The names that can be read from an object although a spread leaves them out: getters, and inherited values. */
export function gettersOf(value: object): string[] {
  if (isPlain(value)) return [];
  const names = new Set<string>();
  // The last prototype is that of every object, in whichever frame this one was made.
  for (let owner = value; Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner) as object) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (Object.prototype.propertyIsEnumerable.call(value, name)) continue;
      const property = Object.getOwnPropertyDescriptor(owner, name)!;
      if (property.get || (property.enumerable && typeof property.value !== "function")) names.add(name);
    }
  }
  return [...names];
}

/** Gives later what a getter says now. */
export function takeGetter(owner: JsonObject, name: string): () => unknown {
  try {
    const value = owner[name];
    return () => value;
  } catch {
    // It throws again if it turns out to be data.
    return () => owner[name];
  }
}

/** Nearly all data is: it inherits nothing, and a spread gives all that it has. */
function isPlain(value: object): boolean {
  return (
    Object.getPrototypeOf(value) === Object.prototype &&
    Object.getOwnPropertyNames(value).length === Object.keys(value).length
  );
}

export function hasFields(value: object): boolean {
  return Object.keys(value).length > 0;
}

/**
 * An object's data. If it has no fields, that is in its getters. Beside fields a getter may be a mere convenience,
 * so it counts only if `isData` knows its name.
 */
export function withGetters(value: JsonObject, isData?: (name: string) => boolean): JsonObject {
  const names = hasFields(value) ? isData && gettersOf(value).filter(isData) : gettersOf(value);
  return names?.length
    ? { ...value, ...Object.fromEntries(names.map((name) => [name, value[name]])) }
    : orItsJson(value);
}

/** An object that shows neither fields nor getters can still tell its data to JSON. */
export function orItsJson(value: JsonObject): JsonObject {
  if (typeof value.toJSON !== "function" || hasFields(value) || gettersOf(value).length) return value;
  const json = (value.toJSON as () => unknown)();
  return isObject(json) ? json : value;
}
