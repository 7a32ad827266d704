import { isDate } from "../is-date.js";
import type { Column } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { MINUTE, readDateText, storedDate } from "../store/dates.js";
import { fromBase64, isObject, readBracedGuid, type Reference, type Value } from "../store/values.js";

/** Reads a value in the shape that tests write. */
export function readSeedValue(org: Organisation, column: Column, value: unknown): Value {
  const expect = (what: string, read: Value | undefined | false): Value => {
    if (read === undefined || read === false) throw mismatch(column, what, value);
    return read;
  };
  switch (column.type) {
    case "text":
    case "memo":
    case "entityname":
      return expect("text", typeof value === "string" && value);
    case "integer":
    case "bigint":
    case "choice":
      return expect("a whole number", Number.isInteger(value) && Number(value));
    case "decimal":
    case "double":
    case "money":
      return expect("a number", Number.isFinite(value) && Number(value));
    case "boolean":
      if (typeof value === "boolean") return value;
      throw mismatch(column, "true or false", value);
    case "choices":
      return expect("an array of numbers", Array.isArray(value) && value.every(Number.isInteger) && value);
    case "guid":
      return expect("a GUID", readBracedGuid(value));
    case "datetime":
      return expect("a Date or ISO text", readSeedDate(column, value));
    case "lookup":
      return readSeedLookup(column, value);
    case "file":
    case "image": {
      const { name = column.name, bytes: given } = isObject(value) ? value : { bytes: value };
      const bytes = typeof given === "string" ? fromBase64(given) : ArrayBuffer.isView(given) && copyBytes(given);
      const file = bytes && { id: org.store.newId(), name: String(name), bytes };
      return expect("{ name, bytes }, with a Uint8Array or base64 text", file);
    }
    default:
      throw new Error(`${column.name} is of type ${column.attributeType}, which cannot be given a value.`);
  }
}

export function readSeedLookup(column: Column, value: unknown): Reference {
  // To its metadata, such a column is a plain id.
  if (column.attributeType === "Uniqueidentifier" && typeof value === "string") {
    return readSeedLookup(column, { entityType: column.targets[0], id: value });
  }
  // A form gives a lookup as an array of one.
  const lookup: unknown = Array.isArray(value) && value.length === 1 ? value[0] : value;
  const { entityType, id: givenId, name } = isObject(lookup) ? lookup : ({} as Record<string, unknown>);
  const id = readBracedGuid(givenId);
  if (typeof entityType !== "string" || !id) throw mismatch(column, "{ entityType, id } with a GUID", value);
  if (column.targets.length > 0 && !column.targets.includes(entityType)) {
    throw new Error(`${column.name} points at ${column.targets.join(" or ")}, not at ${entityType}.`);
  }
  return typeof name === "string" ? { entityType, id, name } : { entityType, id };
}

export function copyBytes(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
}

function readSeedDate(column: Column, value: unknown): string | undefined {
  if (typeof value === "string") {
    const date = readDateText(value);
    return date && storedDate(column, date);
  }
  if (!isDate(value) || Number.isNaN(Number(value))) return undefined;
  // As on a form, a column without a time zone takes what the local clock shows.
  const offset = -value.getTimezoneOffset();
  return storedDate(column, { wallClock: Number(value) + offset * MINUTE, offset, hasTime: true });
}

export function mismatch(column: Column, expected: string, value: unknown): Error {
  return new Error(`${column.name} takes ${expected}, not ${show(value).slice(0, 200)}.`);
}

function show(value: unknown): string {
  try {
    return typeof value === "object" || typeof value === "string" ? JSON.stringify(value) : String(value);
  } catch {
    return "a value that JSON cannot hold";
  }
}
