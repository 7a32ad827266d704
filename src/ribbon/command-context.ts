import { toLookup } from "../form/values.js";
import type { Lookup } from "../odata/lookup.js";
import { isObject } from "../odata/objects.js";

/** What a ribbon passed to a command or a rule, whatever the order of its parameters. */
export interface RibbonContext {
  /** From `PrimaryControl` on a form. */
  formContext: Xrm.FormContext | undefined;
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
  const find = <Found>(method: string): Found | undefined =>
    parameters.find((parameter) => isObject(parameter) && method in parameter) as Found | undefined;
  const formContext = find<Xrm.FormContext>("ui");
  const gridContext = find<Xrm.Controls.GridControl>("getGrid");
  const references = parameters.find(
    (parameter): parameter is ItemReference[] => Array.isArray(parameter) && parameter.every((item) => item?.TypeName),
  );

  const selected = references?.map(({ TypeName, Id, Name }) => ({ entityType: TypeName, id: Id, name: Name }));
  const entities = (): Pick<Xrm.Entity, "getEntityReference">[] => {
    const gridRows = gridContext?.getGrid().getSelectedRows().get();
    return (
      gridRows?.map((row) => row.data.entity) ?? (formContext?.data.entity.getId() ? [formContext.data.entity] : [])
    );
  };
  const rows = (selected ?? entities().map((entity) => entity.getEntityReference())).map(toLookup);
  return { formContext, gridContext, rows, parameters };
}
