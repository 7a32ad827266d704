import { ACTIVITY_POINTER } from "../metadata/derived-tables.js";
import { type CollectionNavigation, type Navigation, pointsAt } from "../metadata/navigation.js";
import type { Organisation } from "../organisation.js";
import { oldestFirst } from "./store.js";
import { equalityKey, isReference, type Reference, type StoredRow } from "./values.js";

/** The rows at the other end of a navigation property: at most one for a lookup. */
export function relatedRows({ store }: Organisation, row: StoredRow, navigation: Navigation): StoredRow[] {
  switch (navigation.kind) {
    case "lookup": {
      const stored = row.values.get(navigation.column);
      const value = typeof stored === "string" ? { entityType: navigation.target, id: stored } : stored;
      const table = navigation.target === ACTIVITY_POINTER ? ACTIVITY_POINTER : isReference(value) && value.entityType;
      const target = isReference(value) && table && pointsAt(navigation, table) && store.get(table, value.id);
      if (!target) return [];
      return [navigation.target === "principal" ? { ...target, values: new Map([["ownerid", target.id]]) } : target];
    }
    case "children":
      return store.where(navigation.target, [navigation.column], [row.id]);
    case "many":
      return store
        .where(navigation.intersect, [navigation.ownColumn], [row.id])
        .flatMap((link) => store.get(navigation.target, String(link.values.get(navigation.targetColumn))) ?? []);
  }
}

export function isRelated(
  { store }: Organisation,
  id: string,
  navigation: CollectionNavigation,
  other: StoredRow,
): boolean {
  if (navigation.kind === "children") return equalityKey(other.values.get(navigation.column) ?? "") === id;
  const { intersect, ownColumn, targetColumn } = navigation;
  return store.where(intersect, [ownColumn, targetColumn], [id, other.id]).length > 0;
}

export function partiesOf({ store }: Organisation, activityId: string, role?: number): StoredRow[] {
  const parties = oldestFirst(store.where("activityparty", ["activityid"], [activityId]));
  return parties.filter((party) => role === undefined || party.values.get("participationtypemask") === role);
}

export function nameOf({ catalog, store }: Organisation, reference: Reference): string | undefined {
  const row = store.get(reference.entityType, reference.id);
  const name = row ? row.values.get(catalog.table(reference.entityType).primaryName ?? "") : reference.name;
  return typeof name === "string" ? name : undefined;
}
