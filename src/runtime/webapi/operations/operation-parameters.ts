import { writeDate } from "../../odata/dates.js";
import { isODataFormattable } from "../../odata/entity-reference.js";
import { bareId, isGuid, toGuid } from "../../odata/guid.js";
import { NAMESPACE, quote } from "../../odata/literals.js";
import { isDate, isObject, show, type JsonObject } from "../../odata/objects.js";
import type { Scope } from "../metadata/resolver.js";
import { bindTarget, requireRow } from "../row-path.js";
import { writeRow } from "../write/write-row.js";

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
): unknown {
  if (Array.isArray(value)) {
    // A form's lookup is an array of one row.
    const isSingle = type && !type.startsWith("Collection") && value.length <= 1;
    const items = value.map((item) => toJson(name, item, type, writeEntity));
    return isSingle ? (items[0] ?? null) : items;
  }
  if (isDate(value)) return writeDate(value, itemType(type) === "Edm.Date" && "day", name);
  const isJson = typeof value === "object" ? !value || isObject(value) : typeof value !== "number" || isFinite(value);
  if (!isJson) throw new Error(`${name} cannot take ${show(value)}`);
  if (typeof value === "string" && itemType(type) === "Edm.Guid") return toGuid(value, name);
  if (!isObject(value)) return value;
  if ("entityType" in value || isODataFormattable(value)) return writeEntity(value);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, toJson(key, item, undefined, writeEntity)]),
  );
}

export function actionParameter(scope: Scope, name: string, value: unknown, type?: string): unknown {
  return toJson(name, value, type, (row) => {
    // A lookup's `name` is its label. Only in a row without an id can it be a column.
    const { entityType, id, collectionName, name: _label, ...columns } = row;
    const table = (entityType ?? scope.tableOfSet(collectionName as string)) as string;
    const data = "id" in row ? columns : row;
    const wire = Object.keys(data).length ? writeRow(scope, scope.table(table), data) : {};
    if ("id" in row)
      wire[scope.names(table).id] = isObject(id) ? requireRow(scope, scope.table(table), id) : toGuid(id, name);
    return { "@odata.type": NAMESPACE + table, ...wire };
  });
}

/** The value of a function's parameter alias, not yet URL-encoded. */
export function functionParameter(scope: Scope, name: string, value: unknown, type?: string): string {
  const json = toJson(name, value, type, (row) => ({
    "@odata.id": bindTarget(scope, row, name, String)[1].replace(/^\//, ""),
  }));
  if (typeof json !== "string") return JSON.stringify(json);
  const item = itemType(type);
  if (item && !item.startsWith("Edm.")) return NAMESPACE + item + quote(json);
  if (item === "Edm.String") return quote(json);
  if (isGuid(json as unknown)) return bareId(json);
  return isDate(value) || (item.startsWith("Edm.Date") && /^[\d:.TZ+-]+$/.test(json)) ? json : quote(json);
}
