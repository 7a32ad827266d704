import { isODataFormattable, type ODataFormattable } from "./entity-reference.js";
import { gettersOf, hasFields, orItsJson, takeGetter } from "./getters.js";
import { isDate, isObject, type JsonObject } from "./objects.js";

/**
 * A deep copy of what a call was given. The call may have to wait for metadata before it reads that, and by then the
 * caller can have reused the objects. Nothing is checked here: a cycle stays a cycle, for its reader to refuse.
 */
export function snapshot<Value>(given: Value): Value {
  const copies: Copies = new Map();
  const root = take(given, copies);
  // A map that grows while it is walked needs no recursion.
  for (const copy of copies.values()) {
    for (const key in copy) if (typeof copy[key] === "object") copy[key] = take(copy[key], copies);
  }
  // What a getter gives is not walked, since it can make a new object with the same getter each time.
  for (const [original, copy] of copies) if (isObject(original)) keepGetters(original, copy);
  return root as Value;
}

/** By original. */
type Copies = Map<unknown, JsonObject>;

function take(value: unknown, copies: Copies): unknown {
  if (isODataFormattable(value)) return fixReference(value);
  if (!isObject(value) && !Array.isArray(value)) return isDate(value) ? new Date(value) : value;
  const copy = copies.get(value) ?? shallowCopy(value);
  copies.set(value, copy);
  return copy;
}

function shallowCopy(value: JsonObject | unknown[]): JsonObject {
  if (Array.isArray(value)) return [...value] as unknown as JsonObject;
  // A lookup can be an instance of a class, with getters that a spread would leave out.
  return "id" in value && "entityType" in value
    ? { ...value, entityType: value.entityType, id: value.id }
    : { ...orItsJson(value) };
}

/** Gives the copy what the getters say now. They become its fields if it has none, as `withGetters` has it. */
function keepGetters(original: JsonObject, copy: JsonObject): void {
  const names = gettersOf(original);
  const enumerable = names.length > 0 && !hasFields(copy);
  for (const name of names) {
    if (!Object.hasOwn(copy, name)) Object.defineProperty(copy, name, { get: takeGetter(original, name), enumerable });
  }
}

function fixReference(reference: ODataFormattable): ODataFormattable {
  try {
    const wire = reference.toODataFormat();
    return {
      ...reference,
      toODataFormat: () => wire,
      getODataPropertyName: (name) => reference.getODataPropertyName(name),
    };
  } catch {
    // It throws again when it is written, and the error then names its column.
    return reference;
  }
}
