import type { VNode } from "preact";
import type { ControlState, GridState, ViewRow } from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { Commands } from "./commands.js";
import { RowTable } from "../rows/row-table.js";

export function Subgrid({
  session,
  control,
  grid,
}: {
  session: Session;
  control: ControlState;
  grid: GridState;
}): VNode {
  const label = control.label || control.name;
  const primaryName = session.form.backend?.findTable(grid.table)?.primaryName;
  const columns = grid.columns
    .filter(({ name }) => name !== primaryName)
    .map((column) => ({ ...column, textOf: ({ texts }: ViewRow) => texts[column.name] ?? "" }));
  return (
    <div class="subgrid" data-control={control.name}>
      <div class="command-bar" role="toolbar" aria-label={`Commands of ${label}`}>
        {control.definition.showLabel && <h3>{label}</h3>}
        <Commands session={session} grid={grid} />
      </div>
      {grid.rows && <RowTable session={session} grid={grid} label={label} rows={grid.rows} columns={columns} />}
      {grid.problem && <p class="hint">Its rows are unknown: {grid.problem}</p>}
    </div>
  );
}
