import type { Lookup } from "../../dataverse/door.js";
import { readInput } from "../actions/enter-value.js";
import { SAVE_MODES } from "../actions/save.js";
import { writeRow } from "../actions/write-row.js";
import type { SaveResult } from "../mock-form.js";
import type { FormState } from "../model/form-state.js";
import type { CellState, GridState } from "../model/grid-state.js";
import { isSameValue } from "../model/values.js";
import { refuseName } from "../refusals.js";
import { isPlatformError } from "../service-request.js";
import { cellsOf, fireInRow } from "./grid-row.js";
import { loadGrid } from "./load-grid.js";

/** OnRecordSelect fires when one row alone becomes the selection. */
export function selectRows(form: FormState, grid: GridState, rows: Lookup[]): void {
  const [row, ...others] = rows;
  const wasSelected = grid.selected.length === 1 && grid.selected[0]?.id === row?.id;
  form.update(grid, { selected: rows });
  if (row && others.length === 0 && !wasSelected) fireInRow(form, grid, row, grid.onRecordSelect);
}

/** Does what a user does in a cell of an editable grid. Leaving a changed row saves it. */
export async function enterCell(
  form: FormState,
  grid: GridState,
  row: Lookup,
  column: string,
  input: unknown,
): Promise<void> {
  if (changedRows(grid).some(({ id }) => id !== row.id)) await saveRows(form, grid);
  const names = (grid.rows ?? []).map(({ name, id }) => name ?? id);
  const cells = cellsOf(grid, row) ?? refuseName(`row in ${grid.name}`, row.name ?? row.id, names);
  const cell =
    cells.find(({ name }) => name === column) ??
    refuseName(
      `column in ${grid.name}`,
      column,
      cells.map(({ name }) => name),
    );
  selectRows(form, grid, [row]);
  if (cell.disabled) throw new Error(`${column} is disabled in this row of ${grid.name}.`);
  const value = readInput(cell, cell.facts.options, input);
  if (isSameValue(value, cell.value)) return;
  form.update(cell, { value });
  fireInRow(form, grid, row, grid.onChangeOf(column), { column });
}

function changedRows(grid: GridState): Lookup[] {
  return grid.rows?.filter((row) => grid.cellsOf(row).some(({ dirty }) => dirty)) ?? [];
}

/** One result for each row with changes. The grid loads again unless one was blocked. */
export async function saveRows(form: FormState, grid: GridState): Promise<SaveResult[]> {
  const results: SaveResult[] = [];
  for (const row of changedRows(grid)) results.push(await saveRow(form, grid, row, cellsOf(grid, row) ?? []));
  if (results.length > 0 && results.every(({ saved }) => saved)) await loadGrid(form, grid);
  return results;
}

async function saveRow(form: FormState, grid: GridState, row: Lookup, cells: CellState[]): Promise<SaveResult> {
  let isPrevented = false;
  const eventArgs = {
    getSaveMode: () => SAVE_MODES.save,
    isDefaultPrevented: () => isPrevented,
    preventDefault: () => void (isPrevented = true),
  };
  fireInRow(form, grid, row, grid.onSave, { eventArgs });
  if (isPrevented) return { saved: false, reason: "prevented", message: "An OnSave handler called preventDefault()." };
  const empty = cells.find(({ required, value, disabled }) => required === "required" && value === null && !disabled);
  if (empty) return { saved: false, reason: "required", message: `Required fields must be filled in: ${empty.name}.` };
  const [message] = cells.flatMap(({ name, notifications }) =>
    [...notifications.values()].map((text) => `${name}: ${text}`),
  );
  if (message) return { saved: false, reason: "notification", message };

  const changes = cells.filter(({ dirty }) => dirty);
  try {
    await writeRow(form, row, changes);
  } catch (error) {
    if (!isPlatformError(error)) throw error;
    return { saved: false, reason: "refused", message: error.message };
  }
  for (const cell of changes) cell.savedValue = cell.value;
  return { saved: true, id: row.id };
}
