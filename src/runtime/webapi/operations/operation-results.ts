import { readDate } from "../../odata/dates.js";
import { isObject, type JsonObject } from "../../odata/objects.js";
import type { Lookup } from "../../odata/lookup.js";
import { lookupBehind, type LookupBehind } from "../../schema/names.js";
import { isLookup, type TableSchema } from "../../schema/table.js";
import { looseReader } from "../read/loose-row.js";
import { itemType } from "./operation-parameters.js";
import type { Schema } from "../transport/client-options.js";
import type { Scope } from "../metadata/resolver.js";

/** Tables are named in lower case and complex types are not. These two are open types, with no table. */
const TABLE_TYPE = /^(?!expando$|crmbaseentity$)[a-z\d_]+$/;

/** An operation's reply with its rows as lookups, and its dates as `Date`s where `types` says that they are. */
export function readResult(
  scope: Scope,
  schema: Schema | undefined,
  body: JsonObject,
  types: Readonly<Record<string, string>> = {},
): JsonObject {
  const read = (value: unknown, declared?: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => read(item, declared));
    const type = itemType(
      isObject(value) ? ((value["@odata.type"] as string | undefined)?.replace("#", "") ?? declared) : declared,
    );
    if (typeof value === "string" && type.startsWith("Edm.Date"))
      return readDate(value, type === "Edm.Date" ? "day" : "instant");
    if (!isObject(value)) return value;
    if (TABLE_TYPE.test(type)) return readEntity(scope, schema, type, value);
    const entries = Object.entries(value).filter(([key]) => key !== "@odata.context");
    return Object.fromEntries(
      entries.map(([key, item]) => [key, read(item, value === body ? (types[key] ?? listed) : undefined)]),
    );
  };

  // A sole row is the reply itself, and sole rows are its `value`. Only the context says of which table.
  const [, set, isSingle] = /#([a-z]\w*)(?:\(.*\))?(\/\$entity)?$/.exec(String(body["@odata.context"])) ?? [];
  const table = set && !body["@odata.type"] && !/^(expando|crmbaseentit)/.test(set) ? scope.tableOfSet(set) : undefined;
  const listed = isSingle ? undefined : table;
  return read(body, isSingle ? table : undefined) as JsonObject;
}

const BIND = "@odata.bind";

function readEntity(scope: Scope, schema: Schema | undefined, entityType: string, wire: JsonObject): JsonObject {
  const isAtHand = !schema || Object.values(schema).some(({ name }) => name === entityType);
  const table = isAtHand ? scope.table(entityType) : undefined;
  const related = Object.keys(wire).filter((key) => typeof wire[key] === "object" && lookupBehind(table, key));
  const plain = Object.fromEntries(Object.entries(wire).filter(([key]) => !related.includes(key)));
  const row = looseReader((name) => table?.columns[name])(plain);

  for (const key of related) {
    const [column, [target = ""]] = lookupBehind(table, key) as LookupBehind;
    const lookup = row[column] as Lookup | null | undefined;
    const inner = wire[key] as JsonObject | null;
    row[column] ??= null;
    if (!inner) continue;
    const stated = itemType((inner["@odata.type"] as string | undefined)?.replace("#", ""));
    row[column] = { ...lookup, ...readEntity(scope, schema, lookup?.entityType || stated || target, inner) };
  }
  for (const key of Object.keys(wire).filter((each) => each.endsWith(BIND))) {
    const [name, value] = readBind(scope, table, key, wire[key]);
    row[name] ??= value;
  }
  // A user or a team is returned as a principal, whose key is `ownerid`.
  const principalId = typeof wire.ownerid === "string" ? wire.ownerid : undefined;
  if (principalId && !isLookup(table?.columns.ownerid)) delete row.ownerid;
  const id = wire[(table ?? scope.names(entityType)).id] ?? principalId;
  return Object.assign(row, id ? { entityType, id } : { entityType });
}

/** A row that is not saved yet has its lookups as binds. One that is no plain lookup stays as it is, which a write takes. */
function readBind(scope: Scope, table: TableSchema | undefined, key: string, value: unknown): [string, unknown] {
  const [column, targets = []] = lookupBehind(table, key.slice(0, -BIND.length)) ?? [];
  const [, set, id] = (typeof value === "string" && /(\w+)\(([\da-f-]{36})\)$/i.exec(value)) || [];
  if (!column || !set || !id) return [key, value];
  return [column, { entityType: targets.length > 1 ? scope.tableOfSet(set) : targets[0], id: id.toLowerCase() }];
}
