import type { SectionDefinition, TabDefinition } from "../../../solution/door.js";
import type { FormAssumptions } from "../assumptions.js";
import type { ControlState } from "./control-state.js";
import { HandlerList } from "./handler-list.js";

/** A form whose controls exist, and are still to be placed. */
interface TabForm {
  readonly assume: FormAssumptions;
  control(name: string): ControlState;
}

export class SectionState {
  api!: Xrm.Controls.Section;
  readonly controls: ControlState[];
  label: string;
  visible: boolean;

  constructor(
    form: TabForm,
    readonly tab: TabState,
    readonly definition: SectionDefinition,
  ) {
    this.label = definition.label;
    this.visible = definition.visible;
    this.controls = definition.controls.map(({ name }) => form.control(name));
    for (const control of this.controls) control.section = this;
  }
}

export class TabState {
  api!: Xrm.Controls.Tab;
  readonly name: string;
  readonly sections: SectionState[];
  readonly onStateChange: HandlerList;
  label: string;
  visible: boolean;

  constructor(
    form: TabForm,
    readonly definition: TabDefinition,
  ) {
    this.name = definition.name;
    this.label = definition.label;
    this.visible = definition.visible;
    this.sections = definition.sections.map((section) => new SectionState(form, this, section));
    this.onStateChange = new HandlerList(`TabStateChange of ${this.name}`, form.assume);
  }
}
