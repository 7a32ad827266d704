import type { Lookup, Row, Table } from "../../dataverse/door.js";
import {
  type ControlDefinition,
  type FormDefinition,
  type HandlerDefinition,
  ownHandlers,
  plainGuid,
} from "../../../solution/door.js";
import { DEFAULT_FORM_ASSUMPTIONS, type FormAssumptions } from "../assumptions.js";
import type { FormBackend } from "../backend.js";
import { takingBracedIds } from "../braced-filters.js";
import type { DialogHost } from "../dialog-answers.js";
import { deviceOf, type OfflineDevice, withoutNetwork } from "../offline/device.js";
import type { FormOptions } from "../options.js";
import { messageOf, refuseName } from "../refusals.js";
import type { FormNotification, LookupSearch, ShownDialog } from "../mock-form.js";
import { AttributeState } from "./attribute-state.js";
import { type BusinessRule, readBusinessRule } from "./business-rule.js";
import { FlowState, readStages } from "./flow-state.js";
import { type FormItem, listForms, listNavigation } from "./form-items.js";
import { type ControlNotification, ControlState } from "./control-state.js";
import { type FormNote, type FormPart, FormRecord, type NoteFacts } from "./form-record.js";
import { GridState } from "./grid-state.js";
import { HandlerList } from "./handler-list.js";
import { layOut } from "./layout.js";
import { TabState } from "./tab-state.js";
import { bareId, bracedId } from "./values.js";

/** What a form stands in: a test, or the preview's page. */
export interface FormHost {
  backend: FormBackend | undefined;
  showDialog: DialogHost;
  /** Answers a dialog that cannot wait. A page needs none: it has the browser's own. */
  askNow?: (dialog: ShownDialog) => unknown;
  /** Called after anything that shows on the form has changed. */
  onChange?: () => void;
  /** Called at once, within the script's call, for each note of `form.record`. */
  onNote?: (note: FormNote) => void;
  /** Gives the window of a web resource's or an iframe's control. `url` is what `getSrc()` gives. */
  openFrame?: (url: string, control: ControlState) => Promise<object>;
  /** The same window, without waiting for its page to load. */
  frameNow?: (url: string, control: ControlState) => object;
}

const SCHEDULED_ACTIVITY = 3;

type FlowEvent = "PreStageChange" | "StageChange" | "StageSelected" | "PreProcessStatusChange" | "ProcessStatusChange";

/** All that an open form knows. `api/` shows it to scripts, and `actions/` holds what happens to it. */
export class FormState {
  formContext!: Xrm.FormContext;
  xrm!: Xrm.XrmStatic;
  readonly assume: FormAssumptions;
  readonly backend: FormBackend | undefined;
  /** The same, but with a network even where the device has none. */
  readonly service: FormBackend | undefined;
  /** Only while it is offline. */
  readonly device: OfflineDevice | undefined;
  readonly table: Table | undefined;
  readonly definition: FormDefinition;
  readonly attributes = new Map<string, AttributeState>();
  readonly controls = new Map<string, ControlState>();
  readonly tabs: TabState[];
  readonly events: Record<"load" | "loaded" | "dataLoad" | "save" | "postSave", HandlerList>;
  readonly flowEvents: Record<FlowEvent, HandlerList>;
  readonly readOnly: boolean;
  readonly isQuickCreate: boolean;
  readonly businessRules: BusinessRule[];
  readonly flows: FlowState[];
  /** The table's main forms, for the form selector. The open one is among them if it has an id. */
  readonly formItems: FormItem[];
  /** The entries for related tables. */
  readonly navigationItems: FormItem[];

  readonly notifications = new Map<string, FormNotification>();
  readonly appNotifications = new Map<string, ControlNotification>();
  readonly dialogs: ShownDialog[] = [];
  readonly progressMessages: string[] = [];
  readonly errors: unknown[] = [];
  readonly warnings: string[] = [];
  readonly record: FormRecord;
  readonly visibleParts = { header: true, commandBar: true, tabs: true, footer: true, process: true };

  /** Bare and lower case; empty until the first save. */
  id: string;
  /** The row as it was last read, with the columns that are not on the form. */
  row: Row = {};
  /** The process flow that is on the form. */
  flow: FlowState | undefined;
  flowDisplay: "expanded" | "collapsed" | "floating" = "collapsed";
  /** What a script passed to `setFormEntityName`. */
  tableLabel: string | undefined;
  progress: string | null = null;
  lastSearch: LookupSearch | undefined;
  chosenTab: TabState | undefined;
  /** The control that a script last gave the focus. */
  focus: ControlState | undefined;
  /** Set when a test passes its OnLoad handler by hand, and so has not loaded the registered ones. */
  skipsMissingHandlers = false;
  /** The write that is under way, for which another save waits. */
  writing: Promise<unknown> | undefined;
  /** The saves that have begun, and have been neither cancelled nor written. */
  readonly saves = new Set<object>();
  loaded = false;
  closed = false;
  refreshes = 0;
  ribbonRefreshes = 0;

  constructor(
    readonly options: FormOptions,
    readonly host: FormHost,
  ) {
    const assume = (this.assume = { ...DEFAULT_FORM_ASSUMPTIONS, ...options.assume });
    this.record = new FormRecord(host.onNote);
    this.device = deviceOf(options, host.backend);
    const service = (this.service =
      host.backend && assume.looseArguments
        ? takingBracedIds(host.backend, (message) => this.warn(message))
        : host.backend);
    this.backend = service && this.device?.hasNetwork === false ? withoutNetwork(service) : service;
    this.table = this.backend?.table(options.table);
    this.id = bareId(options.id ?? "");
    this.readOnly = options.readOnly ?? false;
    this.events = {
      load: new HandlerList("OnLoad", assume),
      loaded: new HandlerList("Loaded", assume),
      dataLoad: new HandlerList("data OnLoad", assume),
      save: new HandlerList("OnSave", assume),
      postSave: new HandlerList("OnPostSave", assume),
    };

    this.flowEvents = {
      PreStageChange: new HandlerList("OnPreStageChange", assume),
      StageChange: new HandlerList("OnStageChange", assume),
      StageSelected: new HandlerList("OnStageSelected", assume),
      PreProcessStatusChange: new HandlerList("OnPreProcessStatusChange", assume),
      ProcessStatusChange: new HandlerList("OnProcessStatusChange", assume),
    };

    this.flows = this.#readFlows();
    const steps = this.flows.flatMap((flow) => [...flow.designs.values()]);
    const { definition, columns, partColumns } = layOut(options, this.table, steps);
    this.definition = definition;
    this.isQuickCreate = options.quickCreate ?? definition.type === "quickCreate";
    for (const facts of columns) {
      const isUnlisted = !assume.listedCompositeParts && partColumns.has(facts.name);
      this.attributes.set(facts.name, new AttributeState(facts, assume, isUnlisted));
    }
    for (const control of definition.controls) this.controls.set(control.name, this.#createControl(control));
    for (const flow of this.flows) {
      for (const [step, design] of flow.designs) flow.controls.set(step, this.#createControl(design));
    }
    this.showFlow(this.flows[0]);
    this.businessRules = this.#readBusinessRules();
    this.formItems = listForms(options, definition);
    this.navigationItems = this.isQuickCreate ? [] : listNavigation(definition, this.table, this.backend);
    this.tabs = definition.tabs.map((tab) => new TabState(this, tab));
    for (const handler of ownHandlers(definition)) this.#register(handler);
  }

  #createControl(definition: ControlDefinition): ControlState {
    const control = new ControlState(this, definition, this.attributes.get(definition.column ?? ""));
    const table = definition.parameters.get("TargetEntityType") ?? "";
    if (definition.kind === "subgrid") control.grid = new GridState(table, definition, this.assume);
    control.whole = this.controls.get(definition.partOf ?? "");
    control.whole?.parts.push(control);
    return control;
  }

  #readFlows(): FlowState[] {
    const { flows = [], table } = this.options;
    return flows.flatMap((source) => {
      const stages = this.#unlessSkipped("process flow", source.name, () => readStages(source, table));
      return stages ? new FlowState(source, stages, table) : [];
    });
  }

  #readBusinessRules(): BusinessRule[] {
    return (this.options.businessRules ?? [])
      .filter(({ formId }) => formId === undefined || plainGuid(formId) === this.definition.id)
      .flatMap(
        (rule) => this.#unlessSkipped("business rule", rule.name, () => readBusinessRule(rule, this.attributes)) ?? [],
      );
  }

  #unlessSkipped<Result>(what: string, name: string, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      const reason = messageOf(error).replace(/\.$/, "");
      this.warn(`The ${what} "${name}" is skipped: ${reason}.`, { kind: "skipped", name });
      return undefined;
    }
  }

  /** Puts a flow on the form, with the controls that its present stages call for. */
  showFlow(flow: FlowState | undefined): void {
    for (const { name } of this.flow?.controls.values() ?? []) this.controls.delete(name);
    this.flow = flow;
    if (!flow) return;
    const stages = this.assume.flowControlsByStage ? [flow.activeStage, flow.selectedStage] : flow.stages;
    for (const control of stages.flatMap((stage) => flow.controlsOf(stage))) this.controls.set(control.name, control);
    flow.startedOn ??= new Date();
  }

  /** Also those of flows and stages that are not on show. */
  get allControls(): ControlState[] {
    return [...new Set([...this.controls.values(), ...this.flows.flatMap((flow) => [...flow.controls.values()])])];
  }

  #register(handler: HandlerDefinition): void {
    const { functionName, library } = handler;
    const isMissing = this.options.missingLibraries?.some((name) => name.toLowerCase() === library.toLowerCase());
    if (!isMissing) return void this.#eventOf(handler)?.registered.push(handler);
    this.warn(`${library} is not in this project, so ${functionName} does not run.`, { kind: "passed-over", handler });
  }

  #eventOf({ event, target = "", grid }: HandlerDefinition): HandlerList | undefined {
    if (grid) {
      const state = this.controls.get(grid)?.grid;
      if (event === "onchange") return state?.onChangeOf(target);
      return event === "onsave" ? state?.onSave : state?.onRecordSelect;
    }
    if (event === "onreadystatecomplete") return this.controls.get(target)?.frame?.onReady;
    if (event === "onload") return target ? this.controls.get(target)?.grid?.onLoad : this.events.load;
    if (event === "onsave" && !target) return this.events.save;
    if (event === "onchange") return this.attributes.get(target)?.onChange;
    if (event === "onlookuptagclick") return this.controls.get(target)?.lookup?.onTagClick;
    if (event === "tabstatechange") return this.tabs.find(({ name }) => name === target)?.onStateChange;
    return undefined;
  }

  get inactive(): boolean {
    const state = this.row.statecode ?? 0;
    const isOpen = state === 0 || (this.table?.isActivity === true && state === SCHEDULED_ACTIVITY);
    return this.options.inactive ?? !isOpen;
  }

  get dirty(): boolean {
    return [...this.attributes.values()].some((attribute) => attribute.dirty);
  }

  get activeTab(): TabState | undefined {
    return this.chosenTab?.visible ? this.chosenTab : this.tabs.find((tab) => tab.visible);
  }

  get primaryName(): string | undefined {
    const column = this.table?.primaryName ?? "";
    const attribute = this.attributes.get(column);
    return ((attribute ? attribute.value : this.row[column]) as string | null) ?? undefined;
  }

  attribute(name: string): AttributeState {
    return this.attributes.get(name) ?? refuseName("attribute", name, this.attributes.keys());
  }

  control(name: string): ControlState {
    return this.controls.get(name) ?? refuseName("control", name, this.controls.keys());
  }

  /** A column's controls, with the quick views that are bound to it. */
  controlsOf(attribute: AttributeState): ControlState[] {
    return [...this.controls.values()].filter((control) => control.attribute === attribute);
  }

  /** The controls that show a column's value. */
  fieldsOf(attribute: AttributeState): ControlState[] {
    return this.controlsOf(attribute).filter(({ isField }) => isField);
  }

  tabOf({ section }: ControlState): TabState | undefined {
    return this.tabs.find((tab) => tab === section?.tab);
  }

  canWrite({ facts }: AttributeState): boolean {
    return (this.id ? facts.canUpdate : facts.canCreate) ?? true;
  }

  requireBackend(call: string): FormBackend {
    return this.backend ?? this.notGiven(`${call} without an organisation. Pass org to createForm.`);
  }

  /** An id as scripts get it. */
  readonly spellId = (id: string): string => (this.assume.bracedIds ? bracedId(id) : bareId(id));

  spellLookup({ id, entityType, name }: Lookup): Xrm.LookupValue {
    return { id: this.spellId(id), entityType, name };
  }

  /** The form context for one event or command. */
  eventFormContext(): Xrm.FormContext {
    return this.assume.stableFormContext ? this.formContext : this.copyFormContext();
  }

  /** A spread would lose `context`, which is not enumerable. */
  copyFormContext(): Xrm.FormContext {
    return Object.defineProperties({}, Object.getOwnPropertyDescriptors(this.formContext)) as Xrm.FormContext;
  }

  /** Sets properties of a part of the form, and tells the host. */
  update<Part extends object>(part: Part, changes: Partial<Part>): void {
    Object.assign(part, changes);
    this.changed();
  }

  changed(): void {
    this.host.onChange?.();
  }

  readonly report = (error: unknown): void => {
    this.errors.push(error);
    this.changed();
  };

  warn(message: string, facts: NoteFacts = { kind: "ignored" }): void {
    this.record.add(facts, message);
    if (facts.kind !== "ignored" && this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.changed();
  }

  /** Warns of a call that works, but that Microsoft has retired or has never documented. */
  discourage(kind: "deprecated" | "undocumented", call: string, instead: string): void {
    this.warn(`${call} is ${kind}. Use ${instead}.`, { kind, call, instead });
  }

  /** The same for the record alone, where so many scripts make the call that a warning would drown the others. */
  noteDeprecated(call: string, instead: string): void {
    this.record.add({ kind: "deprecated", call, instead }, `${call} is deprecated. Use ${instead}.`);
  }

  noteAbsent(part: FormPart, name: string, existing: string[]): void {
    this.record.add({ kind: "not-on-form", part, name, existing }, `There is no ${part} "${name}" on the form.`);
  }

  /** Records that the form went on with a stand-in for what it was not given. */
  noteStandIn(message: string): void {
    this.record.add({ kind: "not-given" }, message);
  }

  /** Throws for what the kit cannot model. */
  notSimulated(what: string): never {
    this.#refuse("not-simulated", what);
  }

  /** Throws for what the kit could model, had the form been given it. */
  notGiven(what: string): never {
    this.#refuse("not-given", what);
  }

  #refuse(kind: "not-simulated" | "not-given", what: string): never {
    const error = new Error(`not simulated: ${what}`);
    this.record.add({ kind, error }, error.message);
    throw error;
  }

  showDialog(type: ShownDialog["type"], text: string, options: object): Promise<unknown> {
    const dialog = { type, text, options: { ...options } };
    this.dialogs.push(dialog);
    return this.host.showDialog(dialog);
  }
}
