import { isDateKind, readDate } from "../../odata/dates.js";
import { NAMESPACE } from "../../odata/literals.js";
import type { Lookup } from "../../odata/lookup.js";
import type { JsonObject } from "../../odata/objects.js";
import { sharedByCopies } from "../../odata/shared-by-copies.js";
import { isLookup, type Column } from "../../schema/table.js";
import type { Row } from "../untyped-client.js";

export type ColumnReader = (wire: JsonObject) => unknown;

const FORMATTED = "@OData.Community.Display.V1.FormattedValue";
export const LOOKUP_TABLE = `@${NAMESPACE}lookuplogicalname`;

/** The reply behind each row. It stays out of the row so that the row can be compared, spread and written back. */
let replies: WeakMap<object, JsonObject> | undefined;

function wireRows(): WeakMap<object, JsonObject> {
  return (replies ??= sharedByCopies("rows.1", () => new WeakMap()));
}

/** The text that Dataverse shows for a column: a choice's label, a date or an amount in the user's format. */
export function getFormatted<Read extends object>(row: Read, column: keyof Read & string): string | undefined {
  const wire = wireRowOf(row);
  return (wire[column + FORMATTED] ?? wire[`_${column}_value${FORMATTED}`]) as string | undefined;
}

/** The row's version, for the `etag` option of a write. */
export function getEtag(row: object): string {
  const etag = wireRowOf(row)["@odata.etag"];
  if (typeof etag !== "string") throw new Error("The service sent no etag with this row");
  return etag;
}

function wireRowOf(row: object): JsonObject {
  const wire = wireRows().get(row);
  if (!wire) throw new Error("This is not a row as the client read it. A copy has no formatted values and no etag");
  return wire;
}

/** All that can be decided once for a column is decided here, and not again for each of 5,000 rows. */
export function columnReader(key: string, column: Column | undefined): ColumnReader {
  if (isLookup(column)) {
    const [tableKey, nameKey] = [key + LOOKUP_TABLE, key + FORMATTED];
    const targets = Object.keys(column.lookup);
    const soleTarget = targets.length === 1 ? targets[0] : "";
    return (wire): Lookup | null => {
      const id = wire[key] as string | null | undefined;
      if (!id) return null;
      const entityType = (wire[tableKey] ?? soleTarget) as string;
      const name = wire[nameKey] as string | undefined;
      return name === undefined ? { entityType, id } : { entityType, id, name };
    };
  }
  if (column === "choices") return (wire) => (wire[key] ? String(wire[key]).split(",").map(Number) : null);
  if (isDateKind(column)) return (wire) => (wire[key] ? readDate(wire[key] as string, column) : null);
  return (wire) => wire[key] ?? null;
}

export function readRow(wire: JsonObject, readers: Iterable<readonly [string, ColumnReader]>): Row {
  const row: Row = {};
  for (const reader of readers) row[reader[0]] = reader[1](wire);
  wireRows().set(row, wire);
  return row;
}
