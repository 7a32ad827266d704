import type { Lookup } from "../../dataverse/door.js";
import type { CommandBar, MockGrid } from "../mock-form.js";
import type { FormState } from "../model/form-state.js";
import type { GridState } from "../model/grid-state.js";
import { bareId } from "../model/values.js";
import { referenceTo } from "../model/view-row.js";
import type { VerbRunner } from "../verb-runner.js";
import { enterCell, saveRows, selectRows } from "./edit-rows.js";

export function createMockGrid(form: FormState, state: GridState, commandBar: CommandBar, verbs: VerbRunner): MockGrid {
  const toRow = ({ entityType, id, name }: Lookup): Lookup => {
    if (entityType !== state.table) throw new Error(`The grid lists ${state.table}, and has no ${entityType}.`);
    const nameColumn = form.backend?.findTable(entityType)?.primaryName;
    const storedName = nameColumn && (form.backend?.knownRow(entityType, id)?.[nameColumn] as string | undefined);
    return { entityType, id: bareId(id), name: name ?? storedName };
  };
  const grid: MockGrid = {
    ...commandBar,
    gridContext: state.api,
    get refreshes() {
      return state.refreshes;
    },
    select(rows) {
      verbs.now(() => selectRows(form, state, [rows].flat().map(toRow)));
      return grid;
    },
    get rows() {
      if (state.problem) form.notGiven(`the rows of ${state.name}. ${state.problem}`);
      return (state.rows ?? []).map((row) => ({ ...referenceTo(row), cells: { ...row.texts } }));
    },
    change: (row, column, value, options) =>
      verbs.complete(options, () => enterCell(form, state, toRow(row), column, value)),
    save: (options) => verbs.complete(options, () => saveRows(form, state)),
  };
  return grid;
}
