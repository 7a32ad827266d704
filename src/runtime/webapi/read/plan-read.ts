import type { JsonObject } from "../../odata/objects.js";
import { toODataFilter } from "../../query/odata-filter.js";
import { readWhere } from "../../query/read-where.js";
import { collectionOf, columnOf, navigationOf } from "../../schema/names.js";
import { isLookup, isPartyList, wireName, type TableSchema } from "../../schema/table.js";
import { expandParties, partyReader } from "../parties.js";
import { columnReader, readRow, type ColumnReader } from "./read-row.js";
import type { Scope } from "../metadata/resolver.js";
import type { Expansion, Query, Row } from "../untyped-client.js";

export interface ReadPlan {
  /** The query options, URL-encoded, with a `?` before them unless there are none. */
  readonly search: string;
  readonly read: (wire: JsonObject) => Row;
}

export function planRead(scope: Scope, table: TableSchema, query: Query): ReadPlan {
  const [options, read] = plan(scope, table, query, 0);
  return { search: options.length ? `?${options.join("&")}` : "", read };
}

function plan(scope: Scope, table: TableSchema, query: Query, depth: number): [options: string[], ReadPlan["read"]] {
  const { select, where, orderBy, top, expand = {} } = query;
  const readers = new Map<string, ColumnReader>();
  const selected = new Set<string>();
  const expanded = new Set<string>();
  const addColumn = (name: string): ColumnReader => {
    const column = columnOf(table, name);
    const key = wireName(name, column);
    const reader = isPartyList(column) ? partyReader(table, name) : columnReader(key, column);
    if (isPartyList(column)) expanded.add(expandParties(table));
    else selected.add(key);
    readers.set(name, reader);
    return reader;
  };
  if (select && !Array.isArray(select)) throw new Error("select takes an array of columns");
  select?.forEach(addColumn);
  // The id comes back anyway, but a `$select` cannot be empty.
  if (!selected.size) selected.add(table.id);
  readers.set(table.id, columnReader(table.id, "guid"));

  for (const [name, expansion] of Object.entries(expand)) {
    const addExpansion = (navigation: string, target: string): ReadPlan["read"] => {
      const [options, read] = plan(scope, scope.table(target), expansion as Expansion, depth + 1);
      expanded.add(options.length ? `${navigation}(${options.join(";")})` : navigation);
      return read;
    };
    const column = table.columns[name];
    if (isLookup(column)) {
      const [navigation, target] = navigationOf(table, name, column, expansion?.table);
      const [readLookup, read] = [addColumn(name), addExpansion(navigation, target)];
      // The row is still a `Lookup`, so that it can be written back or set on a form.
      readers.set(name, (wire) => {
        const [related, lookup] = [wire[navigation] as JsonObject | null, readLookup(wire)];
        return related && lookup ? assignMissing(read(related), lookup) : lookup;
      });
    } else {
      const read = addExpansion(name, collectionOf(table, name)[0]);
      readers.set(name, (wire) => ((wire[name] ?? []) as JsonObject[]).map(read));
    }
  }

  const filter =
    where === undefined ? "" : toODataFilter(readWhere(where, { table, findTable: scope.table }), table.id, depth);
  const options = Object.entries({
    select: select && [...selected].join(),
    filter: encodeURIComponent(filter),
    orderby:
      orderBy &&
      [orderBy]
        .flat()
        .map((order) => writeOrder(table, order))
        .join(),
    top: top === undefined ? "" : String(checkCount(top, "top")),
    expand: [...expanded].join(),
  }).flatMap(([option, value]) => (value ? `$${option}=${value}` : []));

  let columns = select && [...readers];
  return [options, (wire) => readRow(wire, (columns ??= [...returnedColumns(table, wire), ...readers]))];
}

function assignMissing(row: Row, more: unknown): Row {
  return Object.assign(row, more, { ...row });
}

/** Without a `select`, the first row shows which columns the service returns. */
function returnedColumns(table: TableSchema, wire: JsonObject): [string, ColumnReader][] {
  return Object.entries(table.columns)
    .filter(([name, column]) => wireName(name, column) in wire)
    .map(([name, column]) => [name, columnReader(wireName(name, column), column)]);
}

function writeOrder(table: TableSchema, order: string): string {
  const name = order.replace(/ (asc|desc)$/, "");
  return wireName(name, columnOf(table, name)) + encodeURIComponent(order.slice(name.length));
}

export function checkCount(value: number, name: string, least = 0): number {
  if (!Number.isInteger(value) || value < least) throw new Error(`${name} must be a whole number from ${least}`);
  return value;
}
