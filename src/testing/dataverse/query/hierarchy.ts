import { lacking } from "../diagnosis.js";
import { badRequest } from "../errors.js";
import type { Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { isReference } from "../store/values.js";
import type { Field } from "./field.js";

/** The table that a column's ids belong to, and its hierarchical lookup. */
export function hierarchyOf({ catalog }: Organisation, field: Field): { table: Table; parent: string } {
  const table = field.column.type === "lookup" ? catalog.find(field.column.targets[0] ?? "") : field.table;
  const parent = table?.definition.ManyToOneRelationships?.find((each) => each.IsHierarchical)?.ReferencingAttribute;
  if (!table || !parent) {
    const error = badRequest(
      `${field.table.name}.${field.column.name} has no hierarchical relationship.`,
      "0x80047020",
    );
    throw table ? error : lacking(error, { what: "table", name: field.column.targets[0] ?? "" });
  }
  return { table, parent };
}

/**
 * Gives the ids of the rows above or under one, along the table's hierarchical relationship. They are not looked for
 * until they are needed, since a query is compiled again for each page.
 */
export function relatives(org: Organisation, field: Field, side: string, id: string): () => Set<string> {
  const { store } = org;
  const { table, parent } = hierarchyOf(org, field);
  store.dependOn(table.name, parent);
  const find = (): Set<string> => {
    const found = new Set([id]);
    for (const next of found) {
      const above = store.get(table.name, next)?.values.get(parent);
      if (side === "under") for (const row of store.where(table.name, [parent], [next])) found.add(row.id);
      else if (isReference(above)) found.add(above.id);
    }
    found.delete(id);
    return found;
  };
  let ids: Set<string> | undefined;
  // What it reads is not to count as read by the row that happens to be tested first.
  return () => (ids ??= store.watch(find)[0]);
}
