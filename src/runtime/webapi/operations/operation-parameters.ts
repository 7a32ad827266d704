import { writeDate } from "../../odata/dates.js";
import { isODataFormattable } from "../../odata/entity-reference.js";
import { gettersOf, withGetters } from "../../odata/getters.js";
import { bareId, isGuid, toGuid } from "../../odata/guid.js";
import { NAMESPACE, quote, toUrlJson } from "../../odata/literals.js";
import { checkDepth, isDate, isObject, show, type JsonObject } from "../../odata/objects.js";
import type { Scope } from "../metadata/resolver.js";
import { bindPath, requireRow } from "../row-path.js";
import { readData, writeRow } from "../write/write-row.js";

const LOOKUP_KEY = /^(entityType|id|name|address)$/;

/** `Collection(mscrm.account)` gives `account`, and `Edm.Date` stays. */
export function itemType(type = ""): string {
  return type.replace(/^Collection\(|\)$/g, "").replace(/^(mscrm|Microsoft\.Dynamics\.CRM)\./, "");
}

/** A parameter as JSON. `writeEntity` gives the form that a row takes. */
function toJson(
  name: string,
  value: unknown,
  type: string | undefined,
  writeEntity: (row: JsonObject) => unknown,
  depth = 0,
): unknown {
  checkDepth(depth, name);
  if (Array.isArray(value)) {
    // A form's lookup is an array of one row.
    const isSingle = type && !type.startsWith("Collection") && value.length <= 1;
    const items = value.map((item) => toJson(name, item, type, writeEntity, depth + 1));
    return isSingle ? (items[0] ?? null) : items;
  }
  if (isDate(value)) return writeDate(value, itemType(type) === "Edm.Date" && "day", name);
  const isJson = typeof value === "object" ? !value || isObject(value) : typeof value !== "number" || isFinite(value);
  if (!isJson) throw new Error(`${name} cannot take ${show(value)}`);
  if (typeof value === "string" && itemType(type) === "Edm.Guid") return toGuid(value, name);
  if (!isObject(value)) return value;
  if ("entityType" in value || isODataFormattable(value)) return writeEntity(value);
  return Object.fromEntries(
    Object.entries(withGetters(value)).map(([key, item]) => [
      key,
      toJson(key, item, undefined, writeEntity, depth + 1),
    ]),
  );
}

export function actionParameter(scope: Scope, name: string, value: unknown, type?: string): unknown {
  return toJson(name, value, type, (row) => typedRow(scope, name, row));
}

/** Whether a row only names one that exists. The `name` of such a `Lookup` is its label, and not a column. */
function isReferenceOnly(row: JsonObject): boolean {
  return isODataFormattable(row) || ("id" in row && Object.keys(row).every((key) => LOOKUP_KEY.test(key)));
}

/** A logical name is in lower case, which tells most other getters from a column's without the table's metadata. */
function mayHideColumns(row: JsonObject): boolean {
  return !isODataFormattable(row) && gettersOf(row).some((key) => !LOOKUP_KEY.test(key) && key === key.toLowerCase());
}

function typedRow(scope: Scope, parameter: string, row: JsonObject): JsonObject {
  const table = (row.entityType ?? scope.tableOfSet(row.collectionName as string)) as string;
  const schema = isReferenceOnly(row) && !mayHideColumns(row) ? undefined : scope.table(table);
  const { entityType, id, collectionName, ...columns } = schema ? readData(schema, row) : row;
  // An expanded lookup has its label beside its columns.
  if ("id" in row && !schema?.columns.name) delete columns.name;
  const wire = schema ? writeRow(scope, schema, columns) : {};
  if ("id" in row) {
    wire[scope.names(table).id] = isObject(id) ? requireRow(scope, scope.table(table), id) : toGuid(id, parameter);
  }
  return { "@odata.type": NAMESPACE + table, ...wire };
}

/** The value of a function's parameter alias, not yet URL-encoded. */
export function functionParameter(scope: Scope, name: string, value: unknown, type?: string): string {
  const json = toJson(name, value, type, (row) =>
    isReferenceOnly(row)
      ? { "@odata.id": bindPath(scope, row, String(row.entityType), name).replace(/^\//, "") }
      : typedRow(scope, name, row),
  );
  if (typeof json !== "string") return toUrlJson(json);
  const item = itemType(type);
  if (item && !item.startsWith("Edm.")) return NAMESPACE + item + quote(json);
  if (item === "Edm.String") return quote(json);
  if (isGuid(json as unknown)) return bareId(json);
  return isDate(value) || (item.startsWith("Edm.Date") && /^[\d:.TZ+-]+$/.test(json)) ? json : quote(json);
}
