import { toLookup } from "../form/values.js";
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

export function readRibbonContext(parameters: unknown[]): RibbonContext {
  const objects: unknown[] = parameters.filter(isObject);
  const formContext = (objects as Xrm.FormContext[]).find((parameter) => parameter.ui && parameter.data?.entity);
  const gridContext = (objects as Xrm.Controls.GridControl[]).find((parameter) => "getGrid" in parameter);
  const references = parameters.find(
    (parameter): parameter is ItemReference[] => Array.isArray(parameter) && parameter.every((item) => item?.TypeName),
  );

  // The grid is asked first: a list among the parameters can also be that of all rows, or of those not selected.
  const selected = gridContext?.getGrid().getSelectedRows().get();
  const entity = formContext?.data.entity;
  const rows =
    selected?.map((row) => row.data.entity.getEntityReference()) ??
    references?.map(({ TypeName, Id, Name }) => ({ entityType: TypeName, id: Id, name: Name })) ??
    (entity?.getId() ? [entity.getEntityReference()] : []);
  return { formContext, gridContext, rows: rows.map(toLookup), parameters };
}
