import type { Lookup } from "../../dataverse/door.js";
import type { FormAssumptions } from "../assumptions.js";
import type { ControlDefinition } from "../../../solution/door.js";
import { HandlerList } from "./handler-list.js";

/** A subgrid, or a table's main grid. */
export class GridState {
  api!: Xrm.Controls.GridControl;
  readonly onLoad: HandlerList;
  /** The schema name of the relationship that ties its rows to the form's. */
  readonly relationship: string | undefined;
  /** Undefined if the organisation cannot say which rows it shows. */
  rows: Lookup[] | undefined;
  selected: Lookup[] = [];
  refreshes = 0;

  constructor(
    readonly table: string,
    readonly subgrid: ControlDefinition | undefined,
    assume: FormAssumptions,
  ) {
    this.relationship = subgrid?.parameters.get("RelationshipName") || undefined;
    this.onLoad = new HandlerList(`OnLoad of ${subgrid?.name ?? table}`, assume);
  }
}
