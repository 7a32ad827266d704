import { badRequest, rowExists } from "../errors.js";
import { ACTIVITY_POINTER } from "../metadata/derived-tables.js";
import type { CollectionNavigation } from "../metadata/navigation.js";
import type { Organisation } from "../organisation.js";
import { equalityKey, type Reference, type StoredRow } from "../store/values.js";
import { insertRow, updateRow } from "./save-row.js";

export function associate(org: Organisation, own: Reference, navigation: CollectionNavigation, other: StoredRow): void {
  if (navigation.kind === "children") {
    updateRow(org, org.catalog.target(navigation), other, new Map([[navigation.column, own]]));
    return;
  }
  const { intersect, ownColumn, targetColumn } = navigation;
  if (org.store.where(intersect, [ownColumn, targetColumn], [own.id, other.id]).length > 0) throw rowExists();
  insertRow(org, org.catalog.table(intersect), new Map().set(ownColumn, own.id).set(targetColumn, other.id));
}

export function disassociate(
  org: Organisation,
  own: Reference,
  navigation: CollectionNavigation,
  other: StoredRow,
): void {
  if (navigation.kind === "many") {
    const { intersect, ownColumn, targetColumn } = navigation;
    for (const link of org.store.where(intersect, [ownColumn, targetColumn], [own.id, other.id])) {
      org.store.put(intersect, link.id, undefined);
    }
    return;
  }
  const lookup = other.values.get(navigation.column);
  if (lookup !== undefined && equalityKey(lookup) === own.id) {
    updateRow(org, org.catalog.target(navigation), other, new Map([[navigation.column, null]]));
  }
}

/** Parties and pointers change only with their activity. */
export function refuseDerivedWrite(table: string, message: string): void {
  if (table !== "activityparty" && table !== ACTIVITY_POINTER) return;
  throw badRequest(`The '${message}' method does not support entities of type '${table}'.`, "0x80040800");
}
