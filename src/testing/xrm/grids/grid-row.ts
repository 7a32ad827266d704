import type { Lookup } from "../../dataverse/door.js";
import { fireIn } from "../actions/events.js";
import { flagOf, textOf, valueOf } from "../api/arguments.js";
import { createAttribute } from "../api/attribute.js";
import { collectionOf, createCollection, withGet } from "../api/collection.js";
import type { FormState } from "../model/form-state.js";
import type { CellState, GridState } from "../model/grid-state.js";
import { isSameValue } from "../model/values.js";
import { withGaps } from "../refusals.js";
import { viewSourceOf } from "./load-grid.js";

/** Undefined for a row that was ticked by its id and is not among those loaded. */
export function cellsOf(grid: GridState, { id }: Lookup): CellState[] | undefined {
  const row = grid.rows?.find((listed) => listed.id === id);
  return row && grid.cellsOf(row);
}

/** A row of a grid. In an editable grid's events it is also the form context. */
export function createRow(form: FormState, grid: GridState, row: Lookup): Xrm.Controls.Grid.GridRow {
  const cells = (): CellState[] => {
    const all = cellsOf(grid, row) ?? form.notGiven(`the columns of a row that ${grid.name} does not list`);
    for (const cell of all) cell.api ??= createCell(form, grid, row, cell);
    return all;
  };
  const listed = collectionOf(form, cells);
  const getAttribute = (key?: string): unknown => {
    const found = listed.get(key as string);
    if (found !== null || viewSourceOf(form, grid)) return found;
    return form.notGiven(`the columns of ${grid.name}. Pass its view to createForm in views.`);
  };
  const attributes = withGet(listed, getAttribute);
  const controls = (): Xrm.Controls.Control[] => cells().flatMap(({ api }) => api.controls.get());

  const members = {
    getId: () => form.spellId(row.id),
    getEntityName: () => row.entityType,
    getEntityReference: () => form.spellLookup(row),
    getPrimaryAttributeValue: () => row.name ?? null,
    getIsDirty: () => cellsOf(grid, row)?.some(({ dirty }) => dirty) ?? false,
    attributes,
    getAttributes() {
      form.discourage("undocumented", "A grid row's getAttributes", "data.entity.attributes");
      return attributes;
    },
  };
  const entity = withGaps(form, "a grid row's entity", members, ["save"]);
  return withGaps(form, "gridRow", {
    data: { entity },
    getData() {
      form.noteDeprecated("A grid row's getData", "data.entity");
      return { entity, getEntity: () => entity };
    },
    getAttribute,
    getControl: createCollection(form, controls, (control) => control.getName()).get,
  });
}

/** The source of the event is the cell of `column`, or else the row. */
export function fireInRow(
  form: FormState,
  grid: GridState,
  row: Lookup,
  event: GridState["onSave"],
  { column, eventArgs }: { column?: string; eventArgs?: object } = {},
): void {
  const context = createRow(form, grid, row) as unknown as Xrm.FormContext;
  fireIn(form, context, event, column ? context.getAttribute(column) : context.data.entity, eventArgs);
}

function createCell(form: FormState, grid: GridState, row: Lookup, cell: CellState): Xrm.Attributes.Attribute {
  const control = {
    getName: () => cell.name,
    getLabel: () => cell.label,
    getAttribute: () => cell.api,
    getDisabled: () => cell.disabled,
    setDisabled: (disabled: unknown) => form.update(cell, { disabled: flagOf(form, "setDisabled", disabled) }),
    setNotification: (message: unknown, id = "") =>
      Boolean(cell.notifications.set(id, textOf(form, "setNotification", message))),
    clearNotification: (id = [...cell.notifications.keys()].at(-1) ?? "") => cell.notifications.delete(id),
  };
  const fireOnChange = (): void => fireInRow(form, grid, row, grid.onChangeOf(cell.name), { column: cell.name });
  return Object.assign(createAttribute(form, cell), {
    controls: collectionOf(form, [{ api: control }]),
    getParent: () => createRow(form, grid, row).data.entity,
    fireOnChange,
    // Unlike on a form, this raises OnChange.
    setValue(input: unknown) {
      const value = valueOf(form, cell.facts, input);
      if (isSameValue(value, cell.value)) return;
      form.update(cell, { value });
      fireOnChange();
    },
  });
}
