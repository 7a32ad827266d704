import type { Lookup } from "../../dataverse/door.js";
import type { FormAssumptions } from "../assumptions.js";
import type { ControlDefinition } from "../../../solution/door.js";
import { AttributeState } from "./attribute-state.js";
import { HandlerList } from "./handler-list.js";
import type { ViewColumn, ViewRow } from "./view-row.js";

/** A column of one row, which an editable grid lets a user change. */
export class CellState extends AttributeState {
  /** Messages by id. */
  readonly notifications = new Map<string, string>();
  label = "";
  disabled = false;
}

/** A subgrid, or a table's main grid. */
export class GridState {
  api!: Xrm.Controls.GridControl;
  readonly onLoad: HandlerList;
  readonly onRecordSelect: HandlerList;
  readonly onSave: HandlerList;
  /** The schema name of the relationship that ties its rows to the form's. */
  readonly relationship: string | undefined;
  /** Without one it shows the table's default view. */
  viewId: string | undefined;
  /** What a script passed to `setFilterXml`. */
  filterXml: string | undefined;
  columns: readonly ViewColumn[] = [];
  /** Undefined until it has loaded, and if it has a `problem`. */
  rows: ViewRow[] | undefined;
  /** Why the organisation cannot say which rows it shows. */
  problem: string | undefined;
  selected: Lookup[] = [];
  refreshes = 0;
  /** Counts the loads that have begun, so that only the newest shows. */
  loads = 0;
  readonly #onChange = new Map<string, HandlerList>();
  readonly #cells = new WeakMap<ViewRow, CellState[]>();

  constructor(
    readonly table: string,
    readonly subgrid: ControlDefinition | undefined,
    private readonly assume: FormAssumptions,
  ) {
    this.relationship = subgrid?.parameters.get("RelationshipName") || undefined;
    this.viewId = subgrid?.parameters.get("ViewId") || undefined;
    this.onLoad = new HandlerList(`OnLoad of ${this.name}`, assume);
    this.onRecordSelect = new HandlerList(`OnRecordSelect of ${this.name}`, assume);
    this.onSave = new HandlerList(`OnSave of ${this.name}`, assume);
  }

  get name(): string {
    return this.subgrid?.name ?? this.table;
  }

  onChangeOf(column: string): HandlerList {
    const event = this.#onChange.get(column) ?? new HandlerList(`OnChange of ${column} in ${this.name}`, this.assume);
    this.#onChange.set(column, event);
    return event;
  }

  /** They last until the grid loads again, which drops what was not saved. */
  cellsOf(row: ViewRow): CellState[] {
    const toCell = ({ name, label, facts }: ViewColumn): CellState => {
      const value = row.values[name] ?? null;
      const disabled = facts.canUpdate === false || name.includes(".");
      return Object.assign(new CellState({ ...facts, name }, this.assume), {
        label,
        disabled,
        value,
        savedValue: value,
      });
    };
    const cells = this.#cells.get(row) ?? row.columns.map(toCell);
    this.#cells.set(row, cells);
    return cells;
  }
}
