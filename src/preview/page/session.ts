import type { Catalog } from "../../testing/dataverse/door.js";
import { readRibbonXml, type RibbonDefinition } from "../../solution/door.js";
import {
  bareId,
  type ControlState,
  createGrid,
  enterValue,
  type FormBackend,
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
import { Frames } from "./frames.js";
import type { FormOpening, ProjectForm, ProjectView } from "../protocol.js";
import { findForm, type Route } from "./route.js";
import { loadScripts } from "./scripts.js";
import { readFormOpening } from "./server-calls.js";

/** Under this id the runtime's OnSave handler tells why it has stopped a save. */
const SAVE_NOTICE_ID = "formwright save";

export interface Setting {
  project: ProjectView;
  catalog: Catalog;
  route: Route;
  offline: boolean;
  onChange(): void;
}

/** What a control has not taken. It stays in its box, and stands in the way of a save. */
interface RefusedInput {
  typed: string | undefined;
  message: string;
  /** The value that it was to replace. */
  value: FormValue;
}

interface Refusal {
  /** Absent if a notice of the form gives the reason already. */
  message?: string;
}

/** The test kit's form, with what only a page has: open dialogs, half-typed values, a save under way. */
export class Session {
  readonly form: FormState;
  readonly project: ProjectView;
  readonly route: Route;
  /** Absent on a page of rows, or of a web resource. */
  readonly listed: ProjectForm | undefined;
  readonly frames = new Frames();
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
  /** Set if the last save did not happen. */
  refusal: Refusal | undefined;

  static async open(setting: Setting): Promise<Session> {
    const { project, catalog, route, offline } = setting;
    const { id: userId, entityType, name } = project.user;
    const backend = createHttpBackend(catalog, { id: userId, entityType, name }, offline);
    if (!("table" in route)) {
      return new Session(setting, await readFormOpening({ table: "rows" in route ? route.rows : entityType }), backend);
    }

    const { table, id, readOnly } = route;
    const forms = project.forms.map((form) => `${form.key === form.id ? form.name : form.key} of ${form.table}`);
    const { key } = findForm(project, route) ?? refuseName("form", route.form ?? table, forms);
    const hasTable = catalog.find(table) !== undefined;
    const [opening] = await Promise.all([
      readFormOpening({ table, key }),
      id && hasTable && backend.readRow(table, bareId(id)),
    ]);
    Object.assign(opening.options, { id, readOnly });
    return new Session(setting, opening, hasTable ? backend : undefined);
  }

  private constructor(
    { project, route, offline, onChange }: Setting,
    private readonly opening: FormOpening,
    backend: FormBackend | undefined,
  ) {
    this.project = project;
    this.route = route;
    this.listed = "table" in route ? findForm(project, route) : undefined;
    this.dialogs = new DialogStack(onChange);
    this.form = openForm(
      { ...opening.options, offline },
      {
        backend,
        showDialog: this.dialogs.show,
        openFrame: (url, control) => this.frames.windowOf(control, url),
        onChange,
      },
    );
    this.filters = new FilterWatch(this.form);
    // A script may repeat a save that it has prevented.
    this.form.formContext.data.entity.addOnPostSave((context) => {
      if (context.getEventArgs().getIsSaveSuccess()) this.form.update<Session>(this, { refusal: undefined });
    });
    if ("rows" in route)
      createGrid(this.form, (this.mainGrid = new GridState(route.rows, undefined, this.form.assume)));
    this.ribbons = opening.options.ribbonXml.map((xml) => readRibbonXml(xml));
  }

  async loadScripts(): Promise<void> {
    const { xrm } = this.form;
    Object.assign(window, { Xrm: xrm, GetGlobalContext: () => xrm.Utility.getGlobalContext() });
    await loadScripts(this.form, this.opening).catch(this.form.report);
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
      return { message: messageOf(error) };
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

  async #trySave(mode: number): Promise<Refusal | undefined> {
    const wrong = [...this.#refusedInputs.keys()].find((control) => this.refusedInput(control));
    if (wrong) return { message: `Correct the value of ${wrong.label}.` };
    const earlierNotice = this.form.notifications.get(SAVE_NOTICE_ID);
    const outcome = await saveForm(this.form, mode);
    if (outcome.saved) return undefined;
    // Formwright's handler says why it stops a save, which mostly just waits. It is silent if another has stopped it.
    const notice = this.form.notifications.get(SAVE_NOTICE_ID);
    if (outcome.reason === "prevented" && notice && notice !== earlierNotice) return {};
    if (outcome.reason !== "required") return { message: outcome.message };
    const missing = [...this.form.attributes.values()].filter((attribute) => isMissing(this.form, attribute));
    const labels = missing.map((attribute) => this.form.fieldsOf(attribute)[0]?.label);
    return { message: `Required fields must be filled in: ${labels.join(", ")}.` };
  }
}
