import { checkDepth, isObject, isTextList, type JsonObject } from "../../odata/objects.js";
import { toODataFilter } from "../../query/odata-filter.js";
import { readWhere } from "../../query/read-where.js";
import { collectionOf, columnOf, queryNavigationOf } from "../../schema/names.js";
import { isLookup, isPartyList, valuePath, wireName, type TableSchema } from "../../schema/table.js";
import { checkQuery, QUERY_OPTIONS } from "../check-options.js";
import { expandParties, partyCollection, partyReader } from "../parties.js";
import { columnReader, readRow, type ColumnReader } from "./read-row.js";
import type { Scope } from "../metadata/resolver.js";
import type { Query, Row } from "../untyped-client.js";

export interface ReadPlan {
  /** The query options, URL-encoded, with a `?` before them unless there are none. */
  readonly search: string;
  readonly read: (wire: JsonObject) => Row;
  /** Whether it expands a collection inside another expansion. */
  readonly hasNestedCollection: boolean;
}

interface Level extends Omit<ReadPlan, "search"> {
  readonly options: string[];
}

export function planRead(scope: Scope, table: TableSchema, query: Query): ReadPlan {
  const { options, ...level } = plan(scope, table, query, 0);
  return { search: options.length ? `?${options.join("&")}` : "", ...level };
}

function plan(scope: Scope, table: TableSchema, query: Query, depth: number): Level {
  checkDepth(depth, "expand");
  const { select, where, orderBy, top, expand = {} } = query;
  const readers = new Map<string, ColumnReader>();
  const selected = new Set<string>();
  const expanded = new Map<string, string>();
  let hasNestedCollection = false;
  const addExpanded = (navigation: string, text: string): void => {
    // A reply has each navigation property once, so one of the two would read what the other selected.
    if ((expanded.get(navigation) ?? text) !== text) throw new Error(`${table.name}.${navigation} is expanded twice`);
    expanded.set(navigation, text);
    hasNestedCollection ||= depth > 0 && navigation in table.collections;
  };
  const addColumn = (name: string): ColumnReader => {
    const column = columnOf(table, name);
    const key = wireName(name, column);
    const reader = isPartyList(column) ? partyReader(table, name) : columnReader(key, column);
    if (isPartyList(column)) addExpanded(partyCollection(table), expandParties(table));
    else selected.add(key);
    readers.set(name, reader);
    return reader;
  };
  if (select && !isTextList(select)) throw new Error("select takes an array of columns");
  if (orderBy && !isTextList([orderBy].flat())) throw new Error('orderBy takes text, such as "name desc"');
  if (!isObject(expand)) throw new Error("expand takes an object, such as { primarycontactid: { select: [] } }");
  select?.forEach(addColumn);
  // The id comes back anyway, but a `$select` cannot be empty.
  if (!selected.size) selected.add(table.id);
  readers.set(table.id, columnReader(table.id, "guid"));

  for (const [name, expansion] of Object.entries(expand)) {
    if ((expansion as unknown) !== true) checkQuery(expansion, [...QUERY_OPTIONS, "table"]);
    const addExpansion = (navigation: string, target: string): ReadPlan["read"] => {
      const inner = plan(scope, scope.table(target), expansion, depth + 1);
      addExpanded(navigation, inner.options.length ? `${navigation}(${inner.options.join(";")})` : navigation);
      hasNestedCollection ||= inner.hasNestedCollection;
      return inner.read;
    };
    const column = table.columns[name];
    if (isLookup(column)) {
      const [navigation, target] = queryNavigationOf(table, name, column, expansion.table);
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
    expand: [...expanded.values()].join(),
  }).flatMap(([option, value]) => (value ? `$${option}=${value}` : []));

  const listed = [...readers];
  const returned = select ? undefined : returnedColumns(table);
  const read = (wire: JsonObject): Row => readRow(wire, returned ? [...returned(wire), ...listed] : listed);
  return { options, read, hasNestedCollection };
}

function assignMissing(row: Row, more: unknown): Row {
  return Object.assign(row, more, { ...row });
}

/** Without a `select`, each row shows which columns the service returned. An image can be null for not being asked for. */
function returnedColumns(table: TableSchema): (wire: JsonObject) => [string, ColumnReader][] {
  const all = Object.keys(table.columns).map((name) => {
    const column = columnOf(table, name);
    const key = wireName(name, column);
    return { key, isImage: column === "image", entry: [name, columnReader(key, column)] as [string, ColumnReader] };
  });
  return (wire) =>
    all
      .filter(({ key, isImage }) => key in wire && !(isImage && !wire[key] && wire[`${key}id`]))
      .map(({ entry }) => entry);
}

function writeOrder(table: TableSchema, order: string): string {
  const name = order.replace(/ (asc|desc)$/, "");
  return valuePath(name, columnOf(table, name)) + encodeURIComponent(order.slice(name.length));
}

export function checkCount(value: number, name: string, least = 0): number {
  if (!Number.isInteger(value) || value < least) throw new Error(`${name} must be a whole number from ${least}`);
  return value;
}
