import type { Column } from "../metadata/table.js";
import { equalityKey, type Value } from "../store/values.js";

export type Comparable = string | number;
export type Kind = "text" | "number" | "guid" | "date";

const NUMERIC_TYPES = new Set(["integer", "bigint", "decimal", "double", "money", "choice", "boolean"]);
const GUID_TYPES = new Set(["guid", "lookup", "file"]);

/** SQL Server weighs a GUID's last group first, and the bytes of its first three groups backwards. */
const GUID_BYTE_ORDER = [24, 26, 28, 30, 32, 34, 19, 21, 16, 14, 11, 9, 6, 4, 2, 0];

let collator: Intl.Collator | undefined;

export function kindOf({ type }: Column): Kind {
  if (type === "datetime") return "date";
  if (GUID_TYPES.has(type)) return "guid";
  return NUMERIC_TYPES.has(type) ? "number" : "text";
}

/** Two values are equal just when these are identical. */
export function comparable(value: Value): Comparable {
  return typeof value === "number" || typeof value === "boolean" ? Number(value) : equalityKey(value);
}

export function compare(kind: Kind, left: Comparable, right: Comparable): number {
  if (left === right) return 0;
  if (kind === "text") return (collator ??= new Intl.Collator("en")).compare(String(left), String(right));
  if (kind === "guid") return compareGuids(String(left), String(right));
  return left < right ? -1 : 1;
}

function compareGuids(left: string, right: string): number {
  for (const at of GUID_BYTE_ORDER) {
    const difference = left.charCodeAt(at) - right.charCodeAt(at) || left.charCodeAt(at + 1) - right.charCodeAt(at + 1);
    if (difference) return difference;
  }
  return 0;
}
