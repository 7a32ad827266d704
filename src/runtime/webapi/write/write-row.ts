import { isDateKind, writeDate } from "../../odata/dates.js";
import { isODataFormattable } from "../../odata/entity-reference.js";
import { withGetters } from "../../odata/getters.js";
import { isGuid, toGuid } from "../../odata/guid.js";
import { checkDepth, isDate, isEmpty, isObject, show, type JsonObject } from "../../odata/objects.js";
import { prepareForOData } from "../../odata/prepare-for-odata.js";
import { columnOf, hasMember, lookupBehind, navigationOf, outOfDate, targetOf } from "../../schema/names.js";
import { isUnsureToBind } from "../../schema/released-entry.js";
import { isLookup, isPartyList, type ColumnKind, type LookupColumn, type TableSchema } from "../../schema/table.js";
import { partyCollection, writeParties } from "../parties.js";
import type { Scope } from "../metadata/resolver.js";
import { bindPath, isExistingRow, PLACEHOLDER, referenceTo, tableOfRow } from "../row-path.js";

/** One object of a request body while it is filled. */
interface Draft {
  readonly scope: Scope;
  readonly table: TableSchema;
  readonly wire: JsonObject;
  /** The data of this row and of those that it is inserted with. */
  readonly ancestors: readonly unknown[];
}

/** Clearing one navigation property clears its siblings. A few more do no harm, but a regarding lookup has hundreds. */
const MOST_TARGETS_TO_CLEAR = 5;

/** Data by logical names, as the body of a write. */
export function writeRow(
  scope: Scope,
  table: TableSchema,
  given: unknown,
  ancestors: readonly unknown[] = [],
): JsonObject {
  const data = readData(table, given);
  checkDepth(ancestors.length + 1, "The data");
  if (ancestors.length) scope.checkRollback?.(table.name);
  const draft: Draft = { scope, table, wire: {}, ancestors: [...ancestors, given] };
  for (const name of Object.keys(data)) {
    const value = data[name];
    // An expanded lookup, or a row that an operation gave, also says which row it is.
    const isIdentity = name === "id" ? value === data[table.id] : name === "entityType" && value === table.name;
    if (value === undefined || (isIdentity && name !== table.id)) continue;
    if (Object.hasOwn(table.columns, name) || !writeNonColumn(draft, name, value)) writeColumn(draft, name, value);
  }
  return draft.wire;
}

/** The data's fields, and those of its getters that the table has a use for. */
export function readData(table: TableSchema, data: unknown): JsonObject {
  if (!isObject(data)) throw new Error(`The data for ${table.name} must be an object, not ${show(data)}`);
  return withGetters(data, (name) => name.includes("@") || hasMember(table, name));
}

function writeColumn(draft: Draft, name: string, value: unknown): void {
  const { scope, table, wire } = draft;
  const column = columnOf(table, name);
  if (isLookup(column)) writeLookup(draft, name, column, value);
  else if (isPartyList(column)) append(wire, partyCollection(table), writeParties(scope, table, name, column, value));
  else if (isODataFormattable(value)) wire[value.getODataPropertyName(name)] = value.toODataFormat();
  else if (column !== "file") wire[name] = writeValue(value, column, table, name);
  // A row that was read holds its file's id, which the service would not take back.
  else if (value !== null && !isGuid(value)) throw new Error(`${table.name}.${name} is a file column. Use uploadFile`);
}

/** Writes a key that is in wire form already, or that names a relationship. Returns whether it was one. */
function writeNonColumn(draft: Draft, name: string, value: unknown): boolean {
  const { table, wire } = draft;
  const collection = name.replace(/@odata\.bind$/, "");
  const [related, , intersect] = (Object.hasOwn(table.collections, collection) && table.collections[collection]) || [];
  // A one-to-many link is a column of the related row.
  if (related && [value ?? []].flat().length && !intersect && name !== table.parties)
    draft.scope.checkRollback?.(related);
  if (name.includes("@")) {
    const toWire = (item: unknown): unknown =>
      isODataFormattable(item)
        ? item.toODataFormat()
        : (referenceTo(draft.scope, item) ?? prepareForOData({ [name]: item })[name]);
    // The same collection can have been given by its name too.
    if (Array.isArray(value)) append(wire, name, value.map(toWire));
    else wire[name] = toWire(value);
    return true;
  }
  if (related) {
    if (!Array.isArray(value)) throw new Error(`${table.name}.${name} takes an array of rows`);
    for (const row of value) {
      const [key, item] = writeRelated(draft, name, row, (named) => [name, targetOf(table, name, [related], named)]);
      append(wire, key, [item]);
    }
    return true;
  }
  const [, targets] = lookupBehind(table, name) ?? [];
  if (!targets) return false;
  writeLookup(draft, name, { lookup: Object.fromEntries(targets.map((target) => [target, name])) }, value);
  return true;
}

function writeLookup(draft: Draft, name: string, column: LookupColumn, value: unknown): void {
  const { table, wire } = draft;
  if (isUnsureToBind(table, name)) throw outOfDate(table, name);
  // The service would ignore it too, but only if it could be bound.
  if (column.readOnly) return;
  if (Array.isArray(value) && value.length > 1) throw new Error(`${table.name}.${name} takes one row`);
  const row: unknown = Array.isArray(value) ? value[0] : value;
  if (isEmpty(row)) {
    const navigations = Object.values(column.lookup).filter(Boolean);
    for (const navigation of navigations.slice(0, MOST_TARGETS_TO_CLEAR)) wire[navigation] = null;
  } else {
    const [key, item] = writeRelated(draft, name, row, (named) => navigationOf(table, name, column, named));
    wire[key] = item;
  }
}

/** A related row as a bind, or as data to insert with this one. `choose` checks its table. */
function writeRelated(
  { scope, table, ancestors }: Draft,
  name: string,
  value: unknown,
  choose: (table: unknown) => [navigation: string, target: string],
): [key: string, value: unknown] {
  const subject = `${table.name}.${name}`;
  const row = typeof value === "string" ? { id: value } : value;
  if (!isObject(row)) throw new Error(`${subject} takes a row, not ${show(row)}`);
  if (ancestors.includes(row)) throw new Error(`${subject} contains itself`);
  const [navigation, target] = choose(tableOfRow(scope, row, subject));
  if (!isExistingRow(row)) {
    // A party in wire form is taken as it is, so that a schema need not hold its table.
    return [
      navigation,
      name === table.parties ? writeWireParty(scope, row) : writeRow(scope, scope.table(target), row, ancestors),
    ];
  }
  const path = bindPath(scope, row, target, subject);
  return [isODataFormattable(row) ? row.getODataPropertyName(navigation) : `${navigation}@odata.bind`, path];
}

function writeWireParty(scope: Scope, party: JsonObject): JsonObject {
  const entries = Object.entries(prepareForOData(party));
  return Object.fromEntries(entries.map(([key, value]) => [key, referenceTo(scope, value) ?? value]));
}

function writeValue(value: unknown, kind: ColumnKind, table: TableSchema, name: string): unknown {
  if (value === null) return null;
  if (typeof value === "string" && value.includes(PLACEHOLDER)) {
    throw new Error(`${table.name}.${name} cannot take the id of a transaction's new row, which is not known yet`);
  }
  if (kind === "guid") return toGuid(value, `${table.name}.${name}`);
  if (isDate(value) && isDateKind(kind)) return writeDate(value, kind, `${table.name}.${name}`);
  if (kind === "choices" && Array.isArray(value) && value.every(Number.isInteger)) return value.join() || null;
  // It reads as an object around its value. Code generated by release 0.1 calls it a plain value.
  if (kind === "managed" && typeof value === "boolean") return { Value: value };
  if ((kind === "managed" || kind === "value") && isObject(value) && "Value" in value) return prepareForOData(value);
  // JSON would turn NaN into null, and so clear the column.
  const fits = kind === "value" ? typeof value === "boolean" || Number.isFinite(value) : typeof value === "string";
  if (fits && kind !== "managed") return value;
  throw new Error(`${table.name}.${name} cannot take ${show(value)}`);
}

function append(wire: JsonObject, key: string, items: unknown[]): void {
  const list = (wire[key] ??= []) as unknown[];
  for (const item of items) list.push(item);
}
