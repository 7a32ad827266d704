import { isODataFormattable, toWireValue } from "../odata/entity-reference.js";
import { toGuid } from "../odata/guid.js";
import { fitsInUrl } from "../odata/key-segment.js";
import { isObject, show, type JsonObject } from "../odata/objects.js";
import { toLiteral, toODataFilter } from "../query/odata-filter.js";
import { readWhere } from "../query/read-where.js";
import { toScalar } from "../query/scalar.js";
import { columnOf } from "../schema/names.js";
import { wireName, type TableNames, type TableSchema } from "../schema/table.js";
import { DataverseError } from "./transport/dataverse-error.js";
import type { Scope } from "./metadata/resolver.js";

/** The path of a row, from its id or an alternate key. A key that a URL cannot carry is looked up. */
export function rowPath(scope: Scope, table: string, id: unknown, subject = table): string {
  const reference = referenceTo(scope, id, table);
  if (reference) return reference;
  if (!isObject(id)) return `${scope.setOf(table)}(${toGuid(id, subject)})`;
  const schema = scope.table(table);
  return keyPath(schema, id) ?? rowPath(scope, table, requireRow(scope, schema, id));
}

/** Part of the id that a change set gives a new row. No other text holds it, so a stray one can be told. */
export const PLACEHOLDER = "~new-row~";

/** In a change set, `$1` is the row of its first request. */
export function referenceTo(scope: Scope, id: unknown, table?: string): string | undefined {
  if (typeof id !== "string" || id[0] !== "$") return undefined;
  const reference = scope.reference?.(id, table);
  if (!reference && id.includes(PLACEHOLDER)) throw new Error("A transaction's new row cannot be used outside it");
  return reference;
}

export function keyPath(table: TableSchema, key: JsonObject): string | undefined {
  const parts = Object.entries(key).map(([name, value]) => {
    const column = columnOf(table, name);
    if (value === "") throw new Error(`${table.name}.${name} is empty in a key`);
    return [wireName(name, column), toLiteral(toScalar(value, name, column), column)] as const;
  });
  if (!parts.length) throw new Error(`${table.name}: a key needs at least one column`);
  const path = `${table.set}(${parts.map(([name, literal]) => `${name}=${encodeURIComponent(literal)}`).join()})`;
  const literals = parts.map(([, literal]) => literal);
  return fitsInUrl(literals, path) ? path : undefined;
}

/** The one row with this id or key, in wire form. `search` says which of its columns. */
export function findRow(
  scope: Scope,
  table: TableSchema,
  id: unknown,
  search = `$select=${table.id}`,
): JsonObject | undefined {
  const where = isObject(id) ? id : { [table.id]: id };
  const filter = toODataFilter(readWhere(where, { table, findTable: scope.table }), "");
  const rows = scope.query(`${table.set}?${search}&$top=2&$filter=${encodeURIComponent(filter)}`);
  if (rows.length > 1) throw new Error(`Several ${table.name} rows have the key ${show(id)}`);
  return rows[0];
}

/** The id of the row with this key. */
export function requireRow(scope: Scope, table: TableSchema, key: JsonObject): string {
  const row = findRow(scope, table, key);
  if (!row) throw rowNotFound(table, key);
  return row[table.id] as string;
}

/** As the service fails for an id or a key in a URL. */
export function rowNotFound({ name, set }: TableNames, id: unknown): DataverseError {
  const [noun, code] = isObject(id) ? ["key", "0x80060891"] : ["id", "0x80040217"];
  const details = { status: 404, code, method: "GET", url: set };
  return new DataverseError(`No ${name} has the ${noun} ${show(id)}`, details);
}

/** Whether a value stands for a row that exists, and is not the data of a new one. */
export function isExistingRow(value: JsonObject): boolean {
  return "id" in value || isODataFormattable(value);
}

/** The table that a `Lookup` or an `ODataFormattable` names, if it names one. */
export function tableOfRow(scope: Scope, row: JsonObject, subject: string): unknown {
  if (!isODataFormattable(row)) return row.entityType;
  const set = /(\w+)\(/.exec(toWireValue(row, subject))?.[1];
  return set && scope.tableOfSet(set);
}

/** The value that binds to such a row of `table`. */
export function bindPath(scope: Scope, row: JsonObject, table: string, subject: string): string {
  if (isODataFormattable(row)) return toWireValue(row, subject);
  return referenceTo(scope, row.id, table) ?? `/${rowPath(scope, table, row.id, subject)}`;
}
