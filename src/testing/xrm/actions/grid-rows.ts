import type { Table } from "../../dataverse/door.js";
import type { FormState } from "../model/form-state.js";
import type { GridState } from "../model/grid-state.js";
import { fire } from "./events.js";
import { condition, defaultView, listQuery, listRows } from "./row-list.js";

export async function loadSubgrids(form: FormState): Promise<void> {
  for (const { grid } of form.controls.values()) if (grid) await loadGrid(form, grid);
}

export async function loadGrid(form: FormState, grid: GridState): Promise<void> {
  const table = form.backend?.findTable(grid.table);
  const query = gridQuery(form, grid);
  if (form.backend && table && query) {
    const hasNoParent = grid.relationship !== undefined && form.id === "";
    form.update(grid, { rows: hasNoParent ? [] : await listRows(form.backend, table, query) });
  }
  fire(form, grid.onLoad, grid.api);
}

/** Undefined if the organisation lacks the grid's table or relationship. */
export function gridQuery(form: FormState, { table: name, relationship }: GridState): string | undefined {
  const table = form.backend?.findTable(name);
  const related = table && (relationship ? relatedTo(form, table, relationship) : "");
  return table && related !== undefined ? listQuery(table, defaultView(table) + related) : undefined;
}

function relatedTo(
  { id, table: parent }: FormState,
  { name, primaryId, definition }: Table,
  relationship: string,
): string | undefined {
  const isNamed = ({ SchemaName }: { SchemaName: string }): boolean =>
    SchemaName.toLowerCase() === relationship.toLowerCase();
  const toOne = definition.ManyToOneRelationships?.find(isNamed);
  if (toOne) return `<filter>${condition(toOne.ReferencingAttribute, "eq", id)}</filter>`;

  // Partial metadata may have it at either end alone.
  const toMany = [definition, parent?.definition].flatMap((end) => end?.ManyToManyRelationships ?? []).find(isNamed);
  if (!toMany) return undefined;
  const ends = [toMany.Entity1IntersectAttribute, toMany.Entity2IntersectAttribute];
  const [near = "", far = ""] = toMany.Entity2LogicalName === name ? ends.reverse() : ends;
  const link = `<link-entity name="${toMany.IntersectEntityName}" from="${near}" to="${primaryId}" intersect="true">`;
  return `${link}<filter>${condition(far, "eq", id)}</filter></link-entity>`;
}
