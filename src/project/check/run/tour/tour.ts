import { loadForm, selectRows, selectTab } from "../../../../testing/xrm/door.js";
import { showHomePage } from "../ribbon/home-page.js";
import type { PlacedCommand } from "../ribbon/placed-commands.js";
import type { Visit } from "../visit.js";
import { applyNotifications, clickTags } from "./clicks.js";
import { ColumnSteps } from "./columns.js";
import { walkFlow } from "./flow.js";
import { Libraries } from "./libraries.js";
import { LookupSteps } from "./lookups.js";
import { type Commands, RibbonSteps } from "./ribbon.js";
import { autosave, save } from "./save.js";

const OTHER_VIEW = "The grid may show other columns on the platform.";

/** What a user might do with a form, from opening it to saving it. */
export class Tour {
  readonly #libraries: Libraries;
  readonly #columns: ColumnSteps;
  readonly #lookups: LookupSteps;
  readonly #ribbon: RibbonSteps;

  constructor(
    private readonly visit: Visit,
    commands: Commands,
  ) {
    this.#libraries = new Libraries(visit);
    this.#columns = new ColumnSteps(visit);
    this.#lookups = new LookupSteps(visit);
    this.#ribbon = new RibbonSteps(visit, this.#libraries, commands);
  }

  async take(): Promise<void> {
    const { visit } = this;
    const columns = this.#columns;
    await this.#load();
    await this.#useCommandsAndLookups();
    await this.#showTabs();
    await this.#selectGridRows();

    await columns.changeAndEmpty();
    await this.#useCommandsAndLookups();
    await save(visit, columns, "saving with only the required columns");

    await columns.fillWatched();
    await this.#useCommandsAndLookups();
    await applyNotifications(visit);
    await clickTags(visit, columns);
    await autosave(visit);
    await save(visit, columns, "saving");
    await walkFlow(visit, columns);
    await columns.changeUnreachable();
  }

  /** For a row that cannot be edited. */
  async look(): Promise<void> {
    await this.#load();
    await this.#ribbon.evaluateShown();
    await this.#showTabs();
  }

  /** For commands that no other tour has come to. */
  async reach(commands: readonly PlacedCommand[]): Promise<void> {
    await this.#load();
    for (const command of commands) await this.#ribbon.reach(command);
  }

  /** The table's list loads none of the form's libraries, and fires none of its events. */
  async list(commands: readonly PlacedCommand[]): Promise<void> {
    showHomePage(this.visit, await this.#ribbon.openMainGrid());
    for (const command of commands) await this.#ribbon.reach(command);
  }

  async #load(): Promise<void> {
    const { visit } = this;
    const { form, subject } = visit;
    const isStored = form.id !== "";
    this.#columns.prefill();
    await visit.step("loading the libraries", () => this.#libraries.load(subject.setup.libraries));
    await visit.step("OnLoad", () => loadForm(form));
    await visit.step("OnLoad", () => {
      for (const handler of subject.handlers) this.#libraries.requireFunction(handler);
      if (isStored) this.#reportDirty();
    });
  }

  #reportDirty(): void {
    const { form, values } = this.visit;
    for (const attribute of form.attributes.values()) {
      const writer = values.writerOf(attribute);
      if (!attribute.dirty || attribute.submitMode === "never" || writer.length === 0) continue;
      const problem = `The row is dirty after loading: the script has changed ${attribute.name}.`;
      const cause = "A user who only looks at it is asked to save, or autosave writes to it.";
      this.visit.report({ kind: "warning", problem, cause }, writer);
    }
  }

  async #useCommandsAndLookups(): Promise<void> {
    await this.#ribbon.evaluateShown();
    await this.#lookups.searchFiltered();
  }

  async #selectGridRows(): Promise<void> {
    const { form } = this.visit;
    for (const { grid, name } of form.controls.values()) {
      const [row] = grid?.rows ?? [];
      if (!row || !grid?.onRecordSelect.size) continue;
      await this.visit.step(`selecting a row of ${name}`, () => selectRows(form, grid, [row]), OTHER_VIEW);
      grid.selected = [];
    }
  }

  async #showTabs(): Promise<void> {
    const { form } = this.visit;
    const first = form.activeTab;
    if (!first || form.tabs.every(({ onStateChange }) => onStateChange.size === 0)) return;
    for (const tab of [...form.tabs.filter((other) => other !== first), first])
      if (tab.visible) await this.visit.step(`showing the tab ${tab.name}`, () => selectTab(form, tab));
  }
}
