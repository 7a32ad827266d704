import {
  type CommandDefinition,
  leavesOf,
  type RibbonFunction,
  ruleCalls,
  type RuleCondition,
} from "../../../../solution/door.js";
import type { Lookup } from "../../../../testing/dataverse/door.js";
import {
  type CommandPlace,
  createGrid,
  GridState,
  loadGrid,
  passesRule,
  TIME_LIMIT,
} from "../../../../testing/xrm/door.js";
import {
  belongsAt,
  isBypassed,
  meetValueRules,
  passesGuards,
  selectionsFor,
  stateFor,
  unknownGuardOf,
} from "../ribbon/guards.js";
import { callsOf, type PlacedCommand } from "../ribbon/placed-commands.js";
import type { Visit } from "../visit.js";
import { type Libraries, NO_CODE } from "./libraries.js";

const SKIPPED = "An earlier rule of the command is false here, so the platform may skip this one.";
const GUARDED = "Another rule of the command hides its button here, so the platform may skip this one.";
const BYPASSED = "Its OrRule does not depend on it here, so the platform may skip this one.";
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
      await this.#withEachSelection(place, placed.command, grid?.rows ?? [], async (doubt) => {
        if (!passesGuards(place, placed.command)) return;
        this.commands.unreached.delete(placed);
        await this.#evaluate(place, placed.command, doubt);
      });
    }
  }

  /** Arranges what a command waits for. Where that cannot be done, its rules still run, and give warnings at most. */
  async reach(placed: PlacedCommand): Promise<void> {
    const { form, input } = this.visit;
    const { command } = placed;
    this.commands.unreached.delete(placed);
    const grid = placed.place === "grid" ? await this.openMainGrid() : form.controls.get(placed.subgrid ?? "")?.grid;
    const place = { form, grid };
    const alsoOnForm = this.commands.all.some((other) => other.place === "form" && other.command.id === command.id);
    const isElsewhere = placed.place === "elsewhere" || (!placed.isGuess && !belongsAt(place, command, alsoOnForm));
    if (isElsewhere) return this.#find(command, callsOf(command));

    const rows = grid?.rows?.length ? grid.rows : input.rowsOf(grid?.table ?? "");
    const restoreValues = meetValueRules(place, command, input);
    await this.#withEachSelection(place, command, rows, (doubt) =>
      this.#evaluate(place, command, placed.isGuess ? UNPLACED : passesGuards(place, command) ? doubt : GUARDED),
    );
    restoreValues();
  }

  async openMainGrid(): Promise<GridState> {
    const { form } = this.visit;
    if (this.#mainGrid) return this.#mainGrid;
    const grid = (this.#mainGrid = new GridState(form.options.table, undefined, form.assume));
    createGrid(form, grid);
    await this.visit.step("listing the table's rows", () => loadGrid(form, grid));
    return grid;
  }

  /** A form has one turn. `act` is told if there is no row to act on, and a rule may be there to wait for one. */
  async #withEachSelection(
    place: CommandPlace,
    command: CommandDefinition,
    rows: Lookup[],
    act: (doubt: string | undefined) => Promise<void>,
  ): Promise<void> {
    const { form, grid } = place;
    const selections = selectionsFor(place, command, rows);
    const unknown = unknownGuardOf(command);
    const doubt = unknown && `The rule ${unknown} may hide its button here, so the platform may skip this one.`;
    for (const selected of selections) {
      if (grid) grid.selected = selected;
      const lacksRow = grid
        ? selected.length === 0 && selections.length > 1
        : !form.id && stateFor(command) !== "Create";
      await act(lacksRow ? doubt : undefined);
    }
    if (grid) grid.selected = [];
  }

  async #evaluate(place: CommandPlace, command: CommandDefinition, firstDoubt?: string): Promise<void> {
    const count = place.grid?.selected.length;
    const selection = count === undefined ? "" : ` with ${count || "no"} ${count > 1 ? "rows" : "row"} selected`;
    const { subject } = this.visit;
    // A rule that only calls isNaN is the usual way to load a library for the others.
    const { missing } = subject.resources.withDependencies(
      ruleCalls(command.enableRules).map(({ library }) => library),
    );
    subject.lacksOfCommand = missing.filter((name) => !NO_CODE.test(name));
    let doubt = firstDoubt;
    for (const { id, conditions = [] } of command.enableRules) {
      for (const condition of leavesOf(conditions).filter(({ call }) => call)) {
        const evaluate = async (): Promise<void> => {
          if ((await this.#ask(place, id, condition)) === false) doubt ??= SKIPPED;
        };
        const ownDoubt = doubt ?? (isBypassed(place, conditions, condition) ? BYPASSED : undefined);
        await this.visit.step(`the enable rule ${id}${selection}`, evaluate, ownDoubt);
      }
    }
    subject.lacksOfCommand = [];
    await this.#find(command, command.actions, firstDoubt ?? (doubt && "Its button is hidden here."));
  }

  /** Undefined if the rule's function is not there. */
  async #ask(place: CommandPlace, id: string, condition: RuleCondition): Promise<boolean | undefined> {
    const { visit, libraries } = this;
    const { evidence, failures } = visit;
    const call = condition.call!;
    libraries.load([call.library]);
    if (!libraries.requireFunction(call)) return undefined;

    const start = Date.now();
    const passes = await passesRule(place, { id, conditions: [condition] });
    const isExplained = failures.count > 0 || evidence.gaps.some(({ step }) => step === evidence.step);
    if (Date.now() - start >= TIME_LIMIT && !isExplained) {
      const problem = `The promise of ${call.functionName} has not settled after ${TIME_LIMIT / 1000} s.`;
      const cause = "The platform waits that long, and then hides the button.";
      visit.report({ kind: "warning", problem, cause }, [], libraries.fileOf(call.library));
    }
    return passes;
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
