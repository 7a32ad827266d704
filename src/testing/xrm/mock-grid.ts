import type { Lookup } from "../dataverse/door.js";
import type { FormState } from "./model/form-state.js";
import type { GridState } from "./model/grid-state.js";
import { bareId } from "./model/values.js";
import type { CommandBar, MockGrid } from "./mock-form.js";

export function createMockGrid(form: FormState, state: GridState, commandBar: CommandBar): MockGrid {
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
      state.selected = [rows].flat().map(toRow);
      return grid;
    },
  };
  return grid;
}
