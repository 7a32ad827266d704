import { isDateKind, writeDate } from "../odata/dates.js";
import { toGuid } from "../odata/guid.js";
import { isDate, isObject, show } from "../odata/objects.js";
import { isLookup, isText, type Column } from "../schema/table.js";
import type { Scalar } from "./filter.js";

/** Checks a value against its column, if that is known. Only what a text column gets is ever free text. */
export function toScalar(value: unknown, name: string, column: Column | undefined): Scalar {
  const row: unknown = Array.isArray(value) && value.length === 1 ? value[0] : value;
  const isId = isLookup(column) || column === "guid" || column === "file";
  if (isId || (!column && isObject(row))) return toGuid(isObject(row) ? row.id : row, name);
  if (isDate(value) && (!column || isDateKind(column))) return writeDate(value, column, name);

  const fits =
    typeof value === "string"
      ? !column || isText(column) || (isDateKind(column) && /^\d{4}-[\d:.TZ+-]+$/.test(value))
      : (typeof value === "boolean" || Number.isFinite(value)) && !isDateKind(column);
  if (!fits) throw new Error(`${name} cannot be compared with ${show(value)}`);
  return isText(column) ? String(value) : (value as Scalar);
}
