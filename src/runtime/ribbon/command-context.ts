import { toLookup } from "../form/values.js";
import { bareId, isGuid } from "../odata/guid.js";
import type { Lookup } from "../odata/lookup.js";
import { isObject } from "../odata/objects.js";

/** What a ribbon passed to a command or a rule, whatever the order of its parameters. */
export interface RibbonContext<Context = Xrm.FormContext | undefined> {
  /** From `PrimaryControl` on a form. */
  formContext: Context;
  /** From `SelectedControl` on a main grid or a subgrid. */
  gridContext: Xrm.Controls.GridControl | undefined;
  /** The selected rows of a grid, or else the form's row, once it has been saved. */
  rows: Lookup[];
  /** All parameters, as they were passed. */
  parameters: unknown[];
}

interface ItemReference {
  Id: string;
  Name?: string;
  TypeName: string;
}

type Grid = Xrm.Controls.GridControl;

/** A button on a grid has passed too little to tell its rows. */
const UNKNOWN = "unknown";

export function readRibbonContext(parameters: unknown[]): RibbonContext {
  const { formContext, gridContext } = placesOf(parameters);
  const entity = formContext?.data.entity;
  const rows = selectionOf(parameters) ?? (entity?.getId() ? [toLookup(entity.getEntityReference())] : []);
  if (rows !== UNKNOWN) return { formContext, gridContext, rows, parameters };
  return {
    formContext,
    gridContext,
    parameters,
    // A function that reads only its parameters can do without.
    get rows(): never {
      throw new Error("The selected rows are not known. Have the button pass SelectedControl");
    },
  };
}

/** The rows of a grid that the parameters stand for, or nothing if they are about no grid. */
export function selectionOf(parameters: unknown[]): Lookup[] | typeof UNKNOWN | undefined {
  const { formContext, gridContext } = placesOf(parameters);
  // The grid is asked first: a list among the parameters can also be that of all rows, or of those not selected.
  if (gridContext) return selectedRows(gridContext);
  const references = parameters.find(
    (parameter): parameter is ItemReference[] => Array.isArray(parameter) && parameter.every((item) => item?.TypeName),
  );
  if (references)
    return references.map((item) => toLookup({ entityType: item.TypeName, id: item.Id, name: item.Name }));
  return formContext && subgridSelection(formContext, parameters);
}

/** Ids do not say their table, so they are looked for among the selected rows of the form's subgrids. */
function subgridSelection(formContext: Xrm.FormContext, parameters: unknown[]): Lookup[] | typeof UNKNOWN | undefined {
  const ownId = bareId(formContext.data.entity.getId() ?? "");
  const otherIds = (values: unknown[]): string[] => idsIn(values).filter((id) => id !== ownId);
  const listed = otherIds(parameters.filter(Array.isArray));
  const ids = listed.length ? listed : otherIds(parameters);
  const grids = ids.length ? (formContext.getControl() ?? []).filter((control) => "getGrid" in control) : [];
  const selected = (grids as Grid[]).flatMap(selectedRows);
  const rows = ids.flatMap((id) => selected.find((row) => row.id === id) ?? []);
  if (rows.length && (!listed.length || rows.length === ids.length)) return rows;
  // An id on its own can be any text parameter, such as that of a workflow.
  const isOnSubgrid = parameters.some((given) => isObject(given) && /\|SubGrid/.test(String(given.SourceControlId)));
  return listed.length || isOnSubgrid ? UNKNOWN : undefined;
}

/** The ids among the parameters, alone or in lists. */
export function idsIn(parameters: unknown[]): string[] {
  return [...new Set(parameters.flat().filter(isGuid).map(bareId))];
}

function placesOf(parameters: unknown[]): Pick<RibbonContext, "formContext" | "gridContext"> {
  const objects: unknown[] = parameters.filter(isObject);
  return {
    formContext: (objects as Xrm.FormContext[]).find((parameter) => parameter.ui && parameter.data?.entity),
    gridContext: (objects as Grid[]).find((parameter) => "getGrid" in parameter),
  };
}

function selectedRows(grid: Grid): Lookup[] {
  // A subgrid on a tab that has not been opened may have no grid yet.
  const rows = grid.getGrid()?.getSelectedRows().get() ?? [];
  return rows.map((row) => toLookup(row.data.entity.getEntityReference()));
}
