import type { Lookup } from "../dataverse/door.js";
import { applyNotification, clickTag } from "./actions/clicks.js";
import { readRibbons } from "./actions/commands.js";
import { enterValue, findField, requireEditable } from "./actions/enter-value.js";
import { selectTab } from "./actions/events.js";
import { leaveForm, loadForm, refreshForm } from "./actions/load.js";
import { SAVE_MODES, saveForm } from "./actions/save.js";
import { lookupOf, preSearch, searchLookup } from "./actions/search.js";
import { backendOf } from "./backend.js";
import { checkOptions } from "./check-options.js";
import { createCommandBar } from "./command-bar.js";
import { AnswerQueue } from "./dialog-answers.js";
import { createFlowVerbs } from "./flows/flow-verbs.js";
import { installGlobals } from "./globals.js";
import { createGrid } from "./grids/grid-context.js";
import { loadGrid } from "./grids/load-grid.js";
import { createMockGrid } from "./grids/mock-grid.js";
import type { ControlNotification } from "./model/control-state.js";
import type { FormHost, FormState } from "./model/form-state.js";
import { GridState } from "./model/grid-state.js";
import { openForm } from "./open-form.js";
import type { FormOptions } from "./options.js";
import { refuseName } from "./refusals.js";
import type { FormNotification, MockForm } from "./mock-form.js";
import { VerbRunner } from "./verb-runner.js";

const states = new WeakMap<MockForm, FormState>();

/** A model-driven form that a test drives as a user would. */
export function createForm(options: FormOptions): MockForm {
  return driveForm(options, {});
}

/** The model behind a mock form, for the tools that inspect one. */
export function stateOf(mockForm: MockForm): FormState {
  const form = states.get(mockForm);
  if (!form) throw new TypeError("This is not a form that createForm made.");
  return form;
}

/** `createForm` for a tool that plays a part of the host itself. */
export function driveForm(options: FormOptions, host: Partial<FormHost>): MockForm {
  checkOptions(options);
  const answers = new AnswerQueue((error) => form.report(error));
  const backend = options.org && backendOf(options.org);
  const form = openForm(options, { backend, showDialog: answers.host, askNow: answers.askNow, ...host });
  const verbs = new VerbRunner(form, answers);
  const ribbons = readRibbons(options);

  const mockForm: MockForm = {
    ...createCommandBar({ form }, ribbons, verbs),
    ...createFlowVerbs(form, verbs),
    formContext: form.formContext,
    Xrm: form.xrm,
    dialogs: form.dialogs,
    progressMessages: form.progressMessages,
    errors: form.errors,
    warnings: form.warnings,
    get notifications() {
      return listNotifications(form);
    },
    get progress() {
      return form.progress;
    },
    get lastSearch() {
      return form.lastSearch;
    },
    get refreshes() {
      return form.refreshes;
    },
    get ribbonRefreshes() {
      return form.ribbonRefreshes;
    },
    get closed() {
      return form.closed;
    },

    load: (handler, verbOptions) =>
      verbs.start(verbOptions, () => {
        if (handler !== undefined && !form.events.load.has(handler)) form.events.load.add(handler);
        if (handler && !options.scripts) form.skipsMissingHandlers = true;
        return loadForm(form);
      }),
    change: (name, value, verbOptions) =>
      verbs.complete(verbOptions, () => enterValue(form, findField(form, name), value)),
    search: (name, text = "") => verbs.complete({ wait: false }, () => searchLookup(form, findField(form, name), text)),
    preSearch: (name) => verbs.now(() => (form.lastSearch = preSearch(form, findField(form, name))).filters),
    pick: (name, rowName, verbOptions) => verbs.complete(verbOptions, () => pickRow(form, name, rowName)),
    save: (saveOptions) =>
      verbs.complete(saveOptions, async () => {
        if (form.closed) throw new Error("The form cannot be saved: it is closed.");
        const outcome = await saveForm(form, saveOptions?.mode ?? SAVE_MODES.save);
        return outcome.saved ? outcome : { saved: false, reason: outcome.reason, message: outcome.message };
      }),
    refresh: (verbOptions) => verbs.start(verbOptions, () => refreshForm(form)),
    selectTab: (name, verbOptions) =>
      verbs.complete(verbOptions, () => {
        const tabs = form.tabs.filter((tab) => tab.visible);
        const tab = tabs.find((tab) => tab.name === name || tab.label === name);
        selectTab(
          form,
          tab ??
            refuseName(
              "visible tab",
              name,
              tabs.map((tab) => tab.name),
            ),
        );
      }),
    clickTag: (name, rowName, verbOptions) =>
      verbs.complete(verbOptions, () => {
        const control = findField(form, name);
        const rows = (lookupOf(form, control) && (control.attribute?.value ?? [])) as Lookup[];
        const row = rows.find((shown) => (rowName ?? shown.name) === shown.name);
        clickTag(
          form,
          control,
          row ??
            refuseName(
              `row in ${name} named`,
              rowName ?? "",
              rows.map((shown) => shown.name ?? shown.id),
            ),
        );
      }),
    applyNotification: (name, verbOptions) =>
      verbs.complete(verbOptions, () => {
        const shown = form.appNotifications.get(name) ?? findField(form, name).shownNotification;
        if (!shown?.actions?.length) throw new Error(`${name} shows no notification with an action.`);
        applyNotification(form, shown);
      }),
    close: () => leaveForm(form),
    answer: (type, answer) => answers.add(type, answer),
    settled: () => verbs.complete(undefined, () => undefined),
    install() {
      const restore = installGlobals(form);
      return () => {
        restore();
        verbs.throwErrors();
      };
    },

    attribute: <T>(name: string) => form.attribute(name).api as T,
    control: <T>(name: string) => form.control(name).api as T,
    subgrid(name) {
      const subgrids = [...form.controls.values()].filter((control) => control.grid).map((control) => control.name);
      const grid = form.controls.get(name)?.grid ?? refuseName("subgrid", name, subgrids);
      return createMockGrid(form, grid, createCommandBar({ form, grid }, ribbons, verbs), verbs);
    },
    mainGrid(table = options.table) {
      const grid = new GridState(form.backend?.table(table).name ?? table, undefined, form.assume);
      createGrid(form, grid);
      const ready = loadGrid(form, grid).catch(form.report);
      return createMockGrid(form, grid, createCommandBar({ form, grid }, ribbons, verbs, ready), verbs);
    },
  };
  states.set(mockForm, form);
  return mockForm;
}

function listNotifications({ appNotifications, notifications, controls }: FormState): FormNotification[] {
  const ofControls = [...controls.values()].flatMap((control) => [...control.notifications.values()]);
  const all: ControlNotification[] = [...appNotifications.values(), ...notifications.values(), ...ofControls];
  return all.map(({ actions: _actions, ...notification }) => notification);
}

async function pickRow(form: FormState, controlName: string, name: string): Promise<void> {
  const control = findField(form, controlName);
  const attribute = requireEditable(control);
  const offered = await searchLookup(form, control, "", name);
  const [row, ...namesakes] = offered.filter((lookup) => lookup.name === name);
  if (!row)
    refuseName(
      `row offered by ${controlName} named`,
      name,
      offered.map((lookup) => lookup.name ?? lookup.id),
    );
  if (namesakes.length > 0) throw new Error(`${controlName} offers several rows named "${name}". Use form.change.`);
  const kept = attribute.facts.type === "partylist" ? ((attribute.value ?? []) as Lookup[]) : [];
  enterValue(form, control, [...kept, row]);
}
