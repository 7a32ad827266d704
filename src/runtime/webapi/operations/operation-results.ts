import { readDate } from "../../odata/dates.js";
import { isObject, type JsonObject } from "../../odata/objects.js";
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

function readEntity(scope: Scope, schema: Schema | undefined, entityType: string, wire: JsonObject): JsonObject {
  const isAtHand = !schema || Object.values(schema).some(({ name }) => name === entityType);
  const table = isAtHand ? scope.table(entityType) : undefined;
  const row = looseReader((name) => table?.columns[name])(wire);
  // A user or a team is returned as a principal, whose key is `ownerid`.
  const id = wire[(table ?? scope.names(entityType)).id] ?? wire.ownerid;
  if (wire.ownerid) delete row.ownerid;
  return Object.assign(row, id ? { entityType, id } : { entityType });
}
