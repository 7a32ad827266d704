import { badPayload, badRequest, rowNotFound, ServiceError } from "../errors.js";
import { lacking } from "../diagnosis.js";
import { checkFilled } from "../metadata/derived-tables.js";
import { aboutColumn, unknownSet } from "../metadata/unknown-names.js";
import { type Navigation, pointsAt } from "../metadata/navigation.js";
import type { Column, Table } from "../metadata/table.js";
import { type Expression, parseArguments } from "../odata/expression.js";
import { literalFor } from "../odata/literal.js";
import type { Organisation } from "../organisation.js";
import { kindOf } from "../query/comparison.js";
import { readDateText, storedDate } from "../store/dates.js";
import { type Changes, readGuid, type StoredRow, type Value } from "../store/values.js";
import { type Call, resolveReference } from "./call.js";
import { readPath, rootOf } from "./url.js";

/** What a URL says about a row: its id, or the columns of an alternate key. */
export interface RowKey {
  readonly table: Table;
  readonly id: string | undefined;
  readonly values: ReadonlyMap<string, Value>;
}

const NOT_IN_KEYS = /[/<>*%&:\\?+#]/;

export function readKey(table: Table, source: string): RowKey {
  const byId = (id: string): RowKey => ({ table, id, values: new Map([[table.primaryId, id]]) });
  const id = readGuid(source);
  if (id) return byId(id);
  if (source.startsWith("{")) throw badRequest("Bad Request - Error in query syntax.");
  const invalid = (): Error =>
    badRequest(
      `The key in the request URI is not valid for resource 'Microsoft.Dynamics.CRM.${table.name}'. Ensure that the names and number of key properties match the declared or alternate key properties.`,
    );
  const values = new Map<string, Value>();
  for (const { name = table.primaryId, value } of parseArguments(source)) {
    const column = table.properties.get(name);
    if (!column) throw aboutColumn(invalid(), table, name);
    if (values.has(column.name)) throw invalid();
    values.set(column.name, readKeyValue(column, value));
  }
  if (values.size === 1 && values.has(table.primaryId)) return byId(String(values.get(table.primaryId)));
  const ownId = table.isElastic && values.size === 2 && values.has("partitionid") && values.get(table.primaryId);
  if (ownId) return { table, id: String(ownId), values };
  const key = table.keys.find(
    ({ columns }) => columns.length === values.size && columns.every((name) => values.has(name)),
  );
  if (!key) throw invalid();
  return { table, id: undefined, values };
}

function readKeyValue(column: Column, value: Expression): Value {
  if (value.kind !== "literal") throw badRequest("Bad Request - Error in query syntax.");
  const text = literalFor(column, value, "eq");
  const kind = kindOf(column);
  if (kind === "text" && NOT_IN_KEYS.test(text)) {
    throw badRequest(
      `The value of the key '${column.name}' has one of the characters / < > * % & : \\ ? + #, which a URL cannot carry.`,
    );
  }
  const date = kind === "date" && readDateText(text);
  if (date) return storedDate(column, date);
  if (column.type === "boolean") return text === "true";
  return kind === "number" ? Number(text) : kind === "guid" ? text.toLowerCase() : text;
}

export function findRow(org: Organisation, { table, id, values }: RowKey): StoredRow | undefined {
  const row =
    id && values.size === 1
      ? org.store.get(table.name, id)
      : org.store.where(table.name, [...values.keys()], [...values.values()])[0];
  if (!row) checkFilled(org, table.name);
  return row;
}

export function requireRow(org: Organisation, key: RowKey): StoredRow {
  const row = findRow(org, key);
  if (row) return row;
  if (key.id) throw rowNotFound(key.table.name, key.id);
  const table = key.table.name;
  const message = `A record with the specified key values does not exist in ${table} entity`;
  const name = JSON.stringify(Object.fromEntries(key.values));
  throw lacking(new ServiceError(404, "0x80060891", message), { what: "row", table, name });
}

/** The columns that a row gets from its key when an upsert creates it. */
export function keyChanges({ store }: Organisation, { table, values }: RowKey): Changes {
  const changes: Changes = new Map(values);
  for (const [name, value] of values) {
    const column = table.columns.get(name);
    if (column?.type !== "lookup") continue;
    const id = String(value);
    const entityType = column.targets.find((target) => store.get(target, id));
    if (!entityType) throw rowNotFound(column.targets[0] ?? name, id);
    changes.set(name, { entityType, id });
  }
  return changes;
}

/** The key in a row's URL, which may be absolute, relative, or a reference to a Content-ID. */
export function readRowUrl(call: Call, given: unknown): RowKey {
  if (typeof given !== "string")
    throw badRequest(`A row's URL must be a string, not ${JSON.stringify(given)}.`, "0x80048d19");
  const url = resolveReference(given, call.references);
  const root = rootOf(call.org.url, url) ?? rootOf(new URL(call.org.url).pathname.replace(/\/$/, ""), url);
  if (!root && /^https?:/i.test(url))
    throw badRequest(`The URL '${url}' is not under the service root '${call.root}'.`);
  const [segment, extra] = readPath(url.slice(root?.length));
  const table = segment && call.org.catalog.findBySet(segment.name);
  if (segment && !table) throw unknownSet(call.org.catalog, segment.name);
  if (!table || segment.args === undefined || extra) throw badRequest(`The URL '${url}' does not name one row.`);
  return readKey(table, segment.args);
}

/** The row that a bind or a `$ref` names. */
export function resolveRowUrl(call: Call, url: unknown, navigation: Navigation): { table: Table; row: StoredRow } {
  // Before the URL is read, so that a table missing from partial metadata is not taken for a wrong name.
  call.org.catalog.target(navigation);
  const key = readRowUrl(call, url);
  const { table } = key;
  if (navigation.kind === "lookup" ? !pointsAt(navigation, table.name) : navigation.target !== table.name) {
    throw badPayload(
      table.entitySet,
      `The navigation property '${navigation.name}' leads to '${navigation.target}', not to '${table.name}'.`,
    );
  }
  return { table, row: requireRow(call.org, key) };
}
