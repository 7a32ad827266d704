import type { VNode } from "preact";
import type { ControlState, GridState } from "../../../testing/xrm/door.js";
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
  return (
    <div class="subgrid" data-control={control.name}>
      <div class="command-bar" role="toolbar" aria-label={`Commands of ${label}`}>
        <h3>{label}</h3>
        <Commands session={session} grid={grid} />
      </div>
      {grid.rows && <RowTable session={session} grid={grid} label={label} rows={grid.rows} />}
      {!grid.rows && session.ready && (
        <p class="hint">The metadata lacks {grid.table}, or its relationship to this table.</p>
      )}
    </div>
  );
}
