import type { Table } from "../../dataverse/door.js";
import { children, readXml, select } from "../../../solution/door.js";
import { fire } from "../actions/events.js";
import { condition, elementXml } from "../actions/row-list.js";
import { defaultViewOf, listViewRows, readView, savedView, standInView, type View } from "../actions/views.js";
import type { FormBackend } from "../backend.js";
import type { FormState } from "../model/form-state.js";
import type { GridState } from "../model/grid-state.js";
import type { ViewRow } from "../model/view-row.js";
import { messageOf } from "../refusals.js";
import type { ViewSource } from "../solution-parts.js";

export async function loadSubgrids(form: FormState): Promise<void> {
  for (const { grid } of [...form.controls.values()]) if (grid) await loadGrid(form, grid);
}

export async function loadGrid(form: FormState, grid: GridState): Promise<void> {
  const load = ++grid.loads;
  const outcome = form.backend ? await listGrid(form, form.backend, grid) : {};
  if (load === grid.loads) form.update(grid, outcome);
  fire(form, grid.onLoad, grid.api);
}

/** A view that cannot run is no fault of the script's, so it fails only the script that asks for the rows. */
async function listGrid(form: FormState, backend: FormBackend, grid: GridState): Promise<Partial<GridState>> {
  const hasNoParent = grid.relationship !== undefined && form.id === "";
  let view: View;
  let related: string;
  let rows: ViewRow[];
  try {
    ({ view, related } = planGrid(form, backend, grid));
    rows = hasNoParent ? [] : await listViewRows(backend, view, related);
  } catch (error) {
    // Whatever its view and relationship, a new row has no related ones.
    return hasNoParent ? { rows: [], problem: undefined } : { rows: undefined, problem: messageOf(error) };
  }
  try {
    if (grid.filterXml && !hasNoParent) rows = await listViewRows(backend, view, related + scriptFilter(grid));
  } catch (cause) {
    form.report(new Error(`The filter of ${grid.name} failed: ${messageOf(cause)}`, { cause }));
    rows = [];
  }
  return { rows, columns: view.columns, problem: undefined };
}

/** Undefined if the form was not given it. */
export function viewSourceOf(form: FormState, { viewId, table }: GridState): ViewSource | undefined {
  return viewId ? savedView(form, viewId) : defaultViewOf(form, table, "public");
}

export function gridQuery(form: FormState, grid: GridState): string {
  const backend = form.requireBackend("a grid's query");
  try {
    const { view, related } = planGrid(form, backend, grid);
    return view.query(related + scriptFilter(grid));
  } catch (error) {
    return form.notGiven(`the query of ${grid.name}. ${messageOf(error)}`);
  }
}

function planGrid(form: FormState, backend: FormBackend, grid: GridState): { view: View; related: string } {
  const table = backend.findTable(grid.table);
  if (!table) throw new Error(`The metadata lacks the table ${grid.table}.`);
  const source = viewSourceOf(form, grid);
  const view = source ? readView(backend, table, source, `The view ${source.name}`) : standInView(table);
  return { view, related: grid.relationship ? relatedTo(form, table, grid.relationship) : "" };
}

/** Scripts pass `setFilterXml` a `<filter>` or a whole query. Either narrows the view. */
function scriptFilter({ filterXml }: GridState): string {
  if (!filterXml) return "";
  const root = readXml(filterXml, "What setFilterXml was given");
  const clauses = root.name === "fetch" ? select(root, "entity").flatMap(children) : [root];
  const restrictions = clauses.filter(({ name }) => clauses[0] === root || name === "filter" || name === "link-entity");
  return restrictions.map(elementXml).join("");
}

/** Partial metadata may have a many-to-many relationship at either end alone. */
export function findRelationship({ table: parent }: FormState, { definition }: Table, name: string): Relationship {
  const isNamed = ({ SchemaName }: { SchemaName: string }): boolean => SchemaName.toLowerCase() === name.toLowerCase();
  return {
    toOne: definition.ManyToOneRelationships?.find(isNamed),
    toMany: [definition, parent?.definition].flatMap((end) => end?.ManyToManyRelationships ?? []).find(isNamed),
  };
}

interface Relationship {
  toOne: NonNullable<Table["definition"]["ManyToOneRelationships"]>[number] | undefined;
  toMany: NonNullable<Table["definition"]["ManyToManyRelationships"]>[number] | undefined;
}

function relatedTo(form: FormState, table: Table, relationship: string): string {
  const { toOne, toMany } = findRelationship(form, table, relationship);
  if (toOne) return `<filter>${condition(toOne.ReferencingAttribute, "eq", form.id)}</filter>`;
  if (!toMany) throw new Error(`The metadata lacks the relationship ${relationship}.`);
  const ends = [toMany.Entity1IntersectAttribute, toMany.Entity2IntersectAttribute];
  const [near = "", far = ""] = toMany.Entity2LogicalName === table.name ? ends.reverse() : ends;
  const link = `<link-entity name="${toMany.IntersectEntityName}" from="${near}" to="${table.primaryId}" intersect="true">`;
  return `${link}<filter>${condition(far, "eq", form.id)}</filter></link-entity>`;
}
