import type { ChoiceOption } from "../../dataverse/door.js";
import type { ControlDefinition } from "../../../solution/door.js";
import type { FormAssumptions } from "../assumptions.js";
import type { CustomFilter, FormNotification } from "../mock-form.js";
import type { AttributeState } from "./attribute-state.js";
import type { GridState } from "./grid-state.js";
import { HandlerList } from "./handler-list.js";
import type { ViewSource } from "../solution-parts.js";

export interface ControlNotification extends FormNotification {
  actions?: Xrm.Controls.ControlNotificationAction[];
}

export interface LookupState {
  readonly onPreSearch: HandlerList;
  readonly onTagClick: HandlerList;
  /** Custom views by bare id. */
  readonly views: Map<string, ViewSource>;
  defaultView: string | undefined;
  targets: readonly string[] | undefined;
  /** Set only while PreSearch runs. */
  filters: CustomFilter[] | undefined;
}

/** A web resource's or an iframe's. */
export interface FrameState {
  readonly onReady: HandlerList;
  src: string;
}

/** What decides, beside the control itself, whether it can be edited. */
interface ControlForm {
  readonly assume: FormAssumptions;
  readonly readOnly: boolean;
  readonly inactive: boolean;
  canWrite(attribute: AttributeState): boolean;
}

/** What decides, beside the control itself, whether it is shown. */
interface ControlSection {
  readonly api: Xrm.Controls.Section;
  readonly visible: boolean;
  readonly tab: { readonly visible: boolean };
}

export class ControlState {
  /** What scripts see of it. */
  api!: Xrm.Controls.Control;
  readonly name: string;
  readonly notifications = new Map<string, ControlNotification>();
  readonly lookup: LookupState | undefined;
  readonly frame: FrameState | undefined;
  /** Of a composite, the controls that are drawn in its place. */
  readonly parts: ControlState[] = [];
  /** The composite that it is a part of. */
  whole: ControlState | undefined;
  section: ControlSection | undefined;
  grid: GridState | undefined;
  label: string;
  visible: boolean;
  /** What a script or a business rule last asked for. Nothing returns it to undefined. */
  disabledByScript: boolean | undefined;
  /** The business rule that hid it, unless a script has set its visibility since. */
  hiddenBy: string | undefined;
  /** The same for its lock. */
  lockedBy: string | undefined;
  options: readonly ChoiceOption[] | undefined;
  showTime: boolean;

  constructor(
    private readonly form: ControlForm,
    readonly definition: ControlDefinition,
    readonly attribute: AttributeState | undefined,
  ) {
    const facts = attribute?.facts;
    this.name = definition.name;
    this.label = definition.label || (facts?.label ?? definition.column ?? "");
    this.visible = definition.visible;
    this.options = facts?.options;
    this.showTime = facts?.format !== "DateOnly" && facts?.behavior !== "DateOnly";
    if (definition.kind === "webresource" || definition.kind === "iframe") {
      this.frame = { onReady: new HandlerList(`OnReadyStateComplete of ${this.name}`, form.assume), src: "" };
    }
    if (this.isField && (facts?.type === "lookup" || facts?.type === "partylist")) {
      this.lookup = {
        onPreSearch: new HandlerList(`PreSearch of ${this.name}`, form.assume),
        onTagClick: new HandlerList(`OnLookupTagClick of ${this.name}`, form.assume),
        views: new Map(),
        defaultView: definition.parameters.get("DefaultViewId") || undefined,
        targets: facts.targets,
        filters: undefined,
      };
    }
  }

  get isUnlisted(): boolean {
    return this.whole !== undefined && !this.form.assume.listedCompositeParts;
  }

  get isField(): boolean {
    return this.attribute !== undefined && this.definition.kind !== "quickview";
  }

  /** Why it is disabled, if it is. The first rule that applies wins, so a script unlocks what the designer locked. */
  get lock(): string | undefined {
    const { form, attribute } = this;
    if (form.readOnly) return "the form is read-only";
    if (attribute && !form.canWrite(attribute)) return "its column cannot be written";
    const { disabledByScript, lockedBy } = this.disabledByScript === undefined ? (this.whole ?? this) : this;
    if (lockedBy !== undefined) return `the business rule "${lockedBy}" locked it`;
    if (disabledByScript !== undefined) return disabledByScript ? "a script disabled it" : undefined;
    if (this.definition.disabled) return "it is read-only in the form designer";
    return form.inactive ? "the row is inactive" : undefined;
  }

  get disabled(): boolean {
    return this.lock !== undefined;
  }

  /** Whether it, its section and its tab are all visible. */
  get shown(): boolean {
    return this.drawn && (!this.section || (this.section.visible && this.section.tab.visible));
  }

  /** Whether it is visible within its section. The parts of a composite follow that. */
  get drawn(): boolean {
    return this.visible && (this.whole?.visible ?? true);
  }

  /** It shows one at a time: the newest, and an error before a recommendation. */
  get shownNotification(): ControlNotification | undefined {
    const all = [...this.notifications.values()];
    return all.findLast(({ level }) => level === "ERROR") ?? all.at(-1);
  }
}
