import type { CommandDefinition, RibbonFunction } from "../../../../solution/door.js";
import { type CommandPlace, createGrid, GridState, loadGrid, passesRule } from "../../../../testing/xrm/door.js";
import { meetValueRules, passesGuards, selectFor } from "../ribbon/guards.js";
import { callsOf, leavesOf, type PlacedCommand } from "../ribbon/placed-commands.js";
import type { Visit } from "../visit.js";
import type { Libraries } from "./libraries.js";

const SKIPPED = "An earlier rule of the command is false here, so the platform may skip this one.";
const GUARDED = "Another rule of the command hides its button here, so the platform may skip this one.";
const UNPLACED = "No button says where the command is, so the platform may never run it like this.";

/** What a form's visits share of its ribbon. */
export interface Commands {
  all: readonly PlacedCommand[];
  /** Those that no visit has come to yet. */
  unreached: Set<PlacedCommand>;
}

/** The steps that evaluate the commands' custom rules, and look for their actions. */
export class RibbonSteps {
  #mainGrid: GridState | undefined;

  constructor(
    private readonly visit: Visit,
    private readonly libraries: Libraries,
    private readonly commands: Commands,
  ) {}

  /** Those that the form and its subgrids show as they are now. */
  async evaluateShown(): Promise<void> {
    const { form } = this.visit;
    for (const placed of this.commands.all) {
      const { grid, shown } = form.controls.get(placed.subgrid ?? "") ?? {};
      const isAtHand = placed.place === "form" ? !placed.isGuess : shown && grid?.rows?.length;
      if (!isAtHand || this.visit.isOver) continue;
      const place = { form, grid };
      selectFor(place, placed.command, grid?.rows ?? []);
      if (passesGuards(place, placed.command)) {
        this.commands.unreached.delete(placed);
        await this.#evaluate(place, placed.command);
      }
      if (grid) grid.selected = [];
    }
  }

  /** Arranges what a command waits for. Where that cannot be done, its rules still run, and give warnings at most. */
  async reach(placed: PlacedCommand): Promise<void> {
    const { form, input } = this.visit;
    const { command } = placed;
    this.commands.unreached.delete(placed);
    const grid = placed.place === "grid" ? await this.#openMainGrid() : form.controls.get(placed.subgrid ?? "")?.grid;
    const place = { form, grid };
    if (placed.place === "elsewhere") return this.#find(command, callsOf(command));

    if (grid) selectFor(place, command, grid.rows?.length ? grid.rows : input.rowsOf(grid.table));
    const restoreValues = meetValueRules(place, command, input);
    await this.#evaluate(
      place,
      command,
      placed.isGuess ? UNPLACED : passesGuards(place, command) ? undefined : GUARDED,
    );
    restoreValues();
    if (grid) grid.selected = [];
  }

  async #openMainGrid(): Promise<GridState> {
    const { form } = this.visit;
    if (this.#mainGrid) return this.#mainGrid;
    const grid = (this.#mainGrid = new GridState(form.options.table, undefined, form.assume));
    createGrid(form, grid);
    await this.visit.step("listing the table's rows", () => loadGrid(form, grid));
    return grid;
  }

  async #evaluate(place: CommandPlace, command: CommandDefinition, firstDoubt?: string): Promise<void> {
    const { visit, libraries } = this;
    const where = place.grid && !place.grid.subgrid ? " on the home grid" : "";
    let doubt = firstDoubt;
    for (const rule of command.enableRules) {
      for (const condition of leavesOf(rule.conditions)) {
        const { call } = condition;
        if (!call) continue;
        const evaluate = async (): Promise<void> => {
          libraries.load([call.library]);
          if (!libraries.requireFunction(call)) return;
          if (!(await passesRule(place, { ...rule, conditions: [condition] }))) doubt ??= SKIPPED;
        };
        await visit.step(`the enable rule ${rule.id}${where}`, evaluate, doubt);
      }
    }
    await this.#find(command, command.actions, firstDoubt ?? (doubt && "Its button is hidden here."));
  }

  /** Looks for the functions that lie in the project's libraries, and runs none. */
  async #find({ id }: CommandDefinition, calls: RibbonFunction[], doubt?: string): Promise<void> {
    const { visit, libraries } = this;
    const own = calls.filter(({ library }) => visit.subject.resources.find(library));
    if (own.length === 0) return;
    const find = (): void => {
      libraries.load(own.map(({ library }) => library));
      for (const call of own) libraries.requireFunction(call);
    };
    await visit.step(`the command ${id}`, find, doubt);
  }
}
