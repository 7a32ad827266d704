import { ServiceError } from "../errors.js";
import { ACTIVITY_POINTER } from "../metadata/derived-tables.js";
import { sidesOf } from "../metadata/navigation.js";
import type { Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { isReference } from "../store/values.js";
import { updateRow } from "./save-row.js";

/** Deletes a row, and treats the rows that point at it as each relationship says. */
export function deleteRow(org: Organisation, table: Table, id: string): void {
  // A list and no recursion, since a chain of cascades can be as long as the table.
  const doomed = [{ table, id }];
  for (const next of doomed) {
    if (!org.store.get(next.table.name, next.id)) continue;
    for (const cascaded of deleteOne(org, next.table, next.id)) doomed.push(cascaded);
  }
}

function deleteOne(org: Organisation, table: Table, id: string): { table: Table; id: string }[] {
  const { catalog, store } = org;
  const { OneToManyRelationships, ManyToManyRelationships } = catalog.relationships(table.definition);
  const cascaded = [];
  store.put(table.name, id, undefined);
  if (table.isActivity) store.put(ACTIVITY_POINTER, id, undefined);

  for (const { ReferencingEntity, ReferencingAttribute, CascadeConfiguration } of OneToManyRelationships) {
    // Its rows follow their activities, each of which has a relationship of its own.
    if (ReferencingEntity === ACTIVITY_POINTER) continue;
    const isOwnParty = ReferencingEntity === "activityparty" && ReferencingAttribute === "activityid";
    const behavior = isOwnParty ? "Cascade" : CascadeConfiguration?.Delete;
    for (const child of store.where(ReferencingEntity, [ReferencingAttribute], [id])) {
      const lookup = child.values.get(ReferencingAttribute);
      if (!isReference(lookup) || lookup.entityType !== table.name) continue;
      if (behavior === "Restrict") {
        const message = `The object you tried to delete is associated with another object and cannot be deleted. (${ReferencingEntity}.${ReferencingAttribute})`;
        throw new ServiceError(405, "0x80040227", message);
      }
      const childTable = catalog.table(ReferencingEntity);
      if (behavior === "Cascade") cascaded.push({ table: childTable, id: child.id });
      else if (behavior !== "NoCascade") updateRow(org, childTable, child, new Map([[ReferencingAttribute, null]]));
    }
  }
  for (const { intersect, ownColumn } of ManyToManyRelationships.flatMap((each) => sidesOf(each, table.name))) {
    for (const link of store.where(intersect, [ownColumn], [id])) store.put(intersect, link.id, undefined);
  }
  return cascaded;
}
