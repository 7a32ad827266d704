import type { JsonObject } from "../../odata/objects.js";
import { isLookup, type Column } from "../../schema/table.js";
import { columnReader, LOOKUP_TABLE, readRow, type ColumnReader } from "./read-row.js";
import type { Row } from "../untyped-client.js";

/**
 * Reads rows whose keys are not known beforehand, and differ from row to row. `columnOf` knows some of them.
 * The columns in `expected` are null where the reply leaves them out.
 */
export function looseReader(
  columnOf: (name: string) => Column | undefined,
  expected: readonly string[] = [],
): (wire: JsonObject) => Row {
  const empty = expected.map((name): [string, ColumnReader] => [name, () => null]);
  const readers = new Map<string, [string, ColumnReader]>();
  const readerFor = (key: string, wire: JsonObject): [string, ColumnReader] => {
    const name = /^_(.+)_value$/.exec(key)?.[1] ?? key;
    const column = columnOf(name);
    const isUnknownLookup = !isLookup(column) && (name !== key || key + LOOKUP_TABLE in wire);
    const reader: [string, ColumnReader] = [name, columnReader(key, isUnknownLookup ? { lookup: {} } : column)];
    readers.set(key, reader);
    return reader;
  };
  return (wire) => {
    const keys = Object.keys(wire).filter((key) => !key.includes("@"));
    return readRow(wire, [...empty, ...keys.map((key) => readers.get(key) ?? readerFor(key, wire))]);
  };
}
