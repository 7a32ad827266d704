import type { Lookup } from "../../dataverse/door.js";
import type { RibbonParameter } from "../../../solution/door.js";
import type { FormState } from "../model/form-state.js";
import type { GridState } from "../model/grid-state.js";

/** Where a command bar is: on the form, or above a grid. */
export interface CommandPlace {
  form: FormState;
  grid?: GridState;
}

const ROWS_PARAMETER = /^SelectedControl(Selected|All|Unselected)Item(Count|Ids|References)$/;

export function parameterValue(place: CommandPlace, parameter: RibbonParameter, buttonId = ""): unknown {
  if ("value" in parameter) return parameter.value;
  const { form, grid } = place;
  const [, which, shape] = ROWS_PARAMETER.exec(parameter.crm) ?? [];
  // One command often serves a grid and a form, where there are no rows to pass.
  if (which) return describeRows(form, grid ? rowsOf(form, grid, which) : [], shape);

  const isOnForm = !grid || grid.subgrid !== undefined;
  const primaryTable = isOnForm ? form.options.table : grid.table;
  const primaryIds = isOnForm && form.id ? [form.spellId(form.id)] : [];
  const selectedId = grid?.selected[0]?.id;
  const globalContext = (): Xrm.GlobalContext => form.xrm.Utility.getGlobalContext();
  const values = new Map<string, () => unknown>([
    ["PrimaryControl", () => (isOnForm ? form.eventFormContext() : grid.api)],
    // Microsoft has retired it, and says nothing of its text.
    ["PrimaryControlId", () => `${primaryTable}|${isOnForm ? "Form" : "HomePageGrid"}`],
    ["SelectedControl", () => grid?.api ?? form.eventFormContext()],
    ["PrimaryEntityTypeName", () => primaryTable],
    ["PrimaryEntityTypeCode", () => typeCode(form, primaryTable)],
    ["PrimaryItemIds", () => primaryIds],
    ["FirstPrimaryItemId", () => primaryIds[0] ?? null],
    ["SelectedEntityTypeName", () => grid?.table ?? primaryTable],
    ["SelectedEntityTypeCode", () => typeCode(form, grid?.table ?? primaryTable)],
    ["FirstSelectedItemId", () => (selectedId ? form.spellId(selectedId) : null)],
    ["CommandProperties", () => ({ SourceControlId: buttonId, CommandValueId: null, MenuItemId: null })],
    ["OrgName", () => globalContext().organizationSettings.uniqueName],
    ["OrgLcid", () => globalContext().organizationSettings.languageId],
    ["UserLcid", () => globalContext().userSettings.languageId],
  ]);
  const value = values.get(parameter.crm);
  return value ? value() : form.notSimulated(`the command parameter ${parameter.crm} on a ${grid ? "grid" : "form"}`);
}

function rowsOf(form: FormState, { rows, selected, table }: GridState, which: string): Lookup[] {
  if (which === "Selected") return selected;
  const all = rows ?? form.notGiven(`the rows of a grid of ${table}, which the organisation cannot list`);
  return which === "All" ? all : all.filter(({ id }) => !selected.some((row) => row.id === id));
}

function describeRows(form: FormState, rows: Lookup[], shape: string | undefined): unknown {
  if (shape === "Count") return rows.length;
  if (shape === "Ids") return rows.map(({ id }) => form.spellId(id));
  return rows.map(({ id, name, entityType }) => ({
    Id: form.spellId(id),
    Name: name,
    TypeName: entityType,
    TypeCode: typeCode(form, entityType),
  }));
}

function typeCode(form: FormState, table: string): unknown {
  return form.backend?.typeCode(table);
}
