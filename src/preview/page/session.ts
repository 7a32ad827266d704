import type { Catalog } from "../../testing/dataverse/door.js";
import { readRibbonXml, type RibbonDefinition } from "../../solution/door.js";
import {
  bareId,
  type ControlState,
  createGrid,
  enterValue,
  type FormBackend,
  type FormOptions,
  type FormState,
  type FormValue,
  GridState,
  isMissing,
  isSameValue,
  loadForm,
  loadGrid,
  messageOf,
  openForm,
  refreshForm,
  refuseName,
  SAVE_MODES,
  saveForm,
} from "../../testing/xrm/door.js";
import { DialogStack } from "./dialog-stack.js";
import { FilterWatch } from "./filter-watch.js";
import { createHttpBackend } from "./http-backend.js";
import type { ProjectView } from "../protocol.js";
import { findForm, type Route } from "./route.js";
import { loadScripts } from "./scripts.js";

export interface Setting {
  project: ProjectView;
  catalog: Catalog;
  route: Route;
  onChange(): void;
}

/** What a control has not taken. It stays in its box, and stands in the way of a save. */
interface RefusedInput {
  typed: string | undefined;
  message: string;
  /** The value that it was to replace. */
  value: FormValue;
}

/** The test kit's form, with what only a page has: open dialogs, half-typed values, a save under way. */
export class Session {
  readonly form: FormState;
  readonly project: ProjectView;
  readonly route: Route;
  readonly ribbons: RibbonDefinition[];
  readonly dialogs: DialogStack;
  readonly filters: FilterWatch;
  /** Set on a page of rows. Its commands need an `Xrm`, which a form without columns gives them. */
  readonly mainGrid: GridState | undefined;
  readonly #refusedInputs = new Map<ControlState, RefusedInput>();
  /** By button label, the reason. */
  readonly hiddenCommands = new Map<string, string>();
  /** Whether OnLoad has had its say. */
  ready = false;
  saving = false;
  /** Why the last save did not happen. */
  refusal: string | undefined;

  static async open(setting: Setting): Promise<Session> {
    const { project, catalog, route } = setting;
    const backend = createHttpBackend(catalog, project.user);
    if ("rows" in route) return new Session(setting, { table: route.rows, columns: [] }, backend);

    const { table, id, readOnly } = route;
    const forms = project.forms.map((form) => `${form.file} of ${form.table}`);
    const { xml } = findForm(project, route) ?? refuseName("form", route.form ?? table, forms);
    const hasTable = catalog.find(table) !== undefined;
    if (id && hasTable) await backend.readRow(table, bareId(id));
    return new Session(setting, { table, id, readOnly, formXml: xml }, hasTable ? backend : undefined);
  }

  private constructor({ project, route, onChange }: Setting, options: FormOptions, backend: FormBackend | undefined) {
    this.project = project;
    this.route = route;
    this.dialogs = new DialogStack(onChange);
    this.form = openForm(
      { ...options, resources: project.texts },
      { backend, showDialog: this.dialogs.show, onChange },
    );
    this.filters = new FilterWatch(this.form);
    if ("rows" in route)
      createGrid(this.form, (this.mainGrid = new GridState(route.rows, undefined, this.form.assume)));

    const tables = [options.table, ...[...this.form.controls.values()].map(({ grid }) => grid?.table)];
    this.ribbons = project.ribbons.filter(({ table }) => tables.includes(table)).map(({ xml }) => readRibbonXml(xml));
  }

  async loadScripts(): Promise<void> {
    window.Xrm = this.form.xrm;
    await loadScripts(this.project, this.form, this.ribbons).catch(this.form.report);
  }

  async start(): Promise<void> {
    const { form, mainGrid } = this;
    await (mainGrid ? loadGrid(form, mainGrid) : loadForm(form)).catch(form.report);
    form.update<Session>(this, { ready: true });
  }

  /** `read` may refuse what was typed. */
  enter(control: ControlState, read: () => unknown, typed?: string): void {
    const { attribute, label } = control;
    this.#refusedInputs.delete(control);
    try {
      enterValue(this.form, control, read());
    } catch (error) {
      const message = messageOf(error).replace(new RegExp(`^${attribute?.name}`), () => label);
      this.#refusedInputs.set(control, { typed, message, value: attribute?.value ?? null });
    }
    this.form.changed();
  }

  /** It no longer counts once a script has set the value, or has put the control out of the user's reach. */
  refusedInput(control: ControlState): RefusedInput | undefined {
    const input = this.#refusedInputs.get(control);
    const isInReach = control.shown && !control.disabled;
    if (input && isInReach && isSameValue(input.value, control.attribute?.value ?? null)) return input;
    this.#refusedInputs.delete(control);
    return undefined;
  }

  /** Whether the control should ask for its value, which the platform does only after a save was tried. */
  isMissing({ attribute }: ControlState): boolean {
    return this.refusal !== undefined && attribute !== undefined && isMissing(this.form, attribute);
  }

  async save(mode: number = SAVE_MODES.save): Promise<void> {
    if (this.saving) return;
    this.form.update<Session>(this, { saving: true, refusal: undefined });
    const refusal = await this.#trySave(mode).catch((error: unknown) => {
      this.form.report(error);
      return messageOf(error);
    });
    this.form.update<Session>(this, { saving: false, refusal });
  }

  /** As on the platform, Refresh saves first. */
  async refresh(): Promise<void> {
    if (this.form.dirty && !this.form.readOnly) {
      await this.save();
      if (this.refusal !== undefined) return;
    }
    await refreshForm(this.form).catch(this.form.report);
  }

  async #trySave(mode: number): Promise<string | undefined> {
    const wrong = [...this.#refusedInputs.keys()].find((control) => this.refusedInput(control));
    if (wrong) return `Correct the value of ${wrong.label}.`;
    const outcome = await saveForm(this.form, mode);
    if (outcome.saved) return undefined;
    if (outcome.reason !== "required") return outcome.message;
    const missing = [...this.form.attributes.values()].filter((attribute) => isMissing(this.form, attribute));
    const labels = missing.map((attribute) => this.form.fieldsOf(attribute)[0]?.label);
    return `Required fields must be filled in: ${labels.join(", ")}.`;
  }
}
