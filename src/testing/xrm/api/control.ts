import type { ChoiceOption } from "../../dataverse/door.js";
import type { ControlKind } from "../../../solution/door.js";
import { selectTab } from "../actions/events.js";
import { createGrid } from "../grids/grid-context.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { ControlNotification, ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { flagOf, oneOf, textOf } from "./arguments.js";
import { known, toOptionSetValue } from "./attribute.js";
import { frameMembers } from "./frame.js";
import { lookupMembers } from "./lookup-control.js";
import { quickViewMembers } from "./quick-view.js";
import { componentMembers, keyPressMembers, unboundMembers } from "./special-controls.js";

const CONTROL_TYPES: Partial<Record<ControlKind, string>> = {
  subgrid: "subgrid",
  quickview: "quickform",
  timeline: "timelinewall",
  webresource: "webresource",
  iframe: "iframe",
  kbsearch: "kbsearch",
  timer: "timercontrol",
};
const TYPED_IN = ["text", "memo", "integer", "decimal", "double", "money"];

/** The label and visibility that tabs, sections and controls all have. */
export function displayMembers(form: FormState, part: { label: string; visible: boolean; hiddenBy?: string }): object {
  return {
    getLabel: () => part.label,
    setLabel: (label: unknown) => form.update(part, { label: textOf(form, "setLabel", label) }),
    getVisible: () => part.visible,
    setVisible: (visible: unknown) => form.update(part, { visible: flagOf(form, "setVisible", visible), hiddenBy: undefined }),
  };
}

export function createControl(form: FormState, state: ControlState): Xrm.Controls.Control {
  const members = {
    ...displayMembers(form, state),
    getName: () => state.name,
    getParent: () => state.section?.api ?? null,
    getControlType: () => controlType(state),
    setFocus() {
      const tab = form.tabOf(state);
      if (tab) selectTab(form, tab);
      form.update(form, { focus: state });
    },
    getDisabled: () => state.disabled,
    setDisabled: (value: unknown) =>
      form.update(state, { disabledByScript: flagOf(form, "setDisabled", value), lockedBy: undefined }),
  };
  if (state.grid) return createGrid(form, state.grid, members);
  return withGaps(form, "control", Object.assign(members, membersOfKind(form, state)));
}

function membersOfKind(form: FormState, state: ControlState): object {
  const { attribute, definition, frame } = state;
  if (attribute && state.isField) return fieldMembers(form, state, attribute);
  if (definition.kind === "quickview") return quickViewMembers(form, state, createControl);
  return frame ? frameMembers(form, state, frame) : unboundMembers(form, state);
}

function controlType({ definition: { kind, component }, attribute, lookup }: ControlState): string {
  if (component) return `${kind === "subgrid" ? "customsubgrid" : "customcontrol"}:${component}`;
  if (lookup) return "lookup";
  if (attribute?.facts.type === "choice") return "optionset";
  return attribute?.facts.type === "choices" ? "multiselectoptionset" : (CONTROL_TYPES[kind] ?? "standard");
}

function fieldMembers(form: FormState, state: ControlState, attribute: AttributeState): object {
  const { type } = attribute.facts;
  const notify = (notification: ControlNotification): boolean => {
    state.notifications.delete(notification.id);
    state.notifications.set(notification.id, { ...notification, control: state.name });
    form.changed();
    return true;
  };
  return {
    getAttribute: () => attribute.api,
    setNotification: (message: unknown, id?: string | null) =>
      notify({ id: id ?? "", message: textOf(form, "setNotification", message), level: "ERROR" }),
    addNotification({ messages, notificationLevel, uniqueId, actions }: Xrm.Controls.AddControlNotificationOptions) {
      const level = oneOf(form, "addNotification", notificationLevel ?? "RECOMMENDATION", ["ERROR", "RECOMMENDATION"]);
      const message = textOf(form, "addNotification's first message", Array.isArray(messages) ? messages[0] : undefined);
      return notify({ id: uniqueId ?? "", message, level: level ?? "RECOMMENDATION", actions });
    },
    clearNotification(id?: string | null) {
      const existed = state.notifications.delete(id ?? state.shownNotification?.id ?? "");
      form.changed();
      return existed;
    },
    ...componentMembers(form, state),
    ...(type && TYPED_IN.includes(type) && keyPressMembers(form, state)),
    ...(state.lookup && lookupMembers(form, state, state.lookup)),
    ...((type === "choice" || type === "choices" || type === "boolean") && optionMembers(form, state, attribute)),
    ...(type === "datetime" && {
      getShowTime: () => state.showTime,
      setShowTime: (show: unknown) => form.update(state, { showTime: flagOf(form, "setShowTime", show) }),
    }),
  };
}

function optionMembers(form: FormState, state: ControlState, { facts }: AttributeState): object {
  const options = (): readonly ChoiceOption[] => known(form, state.options, "options", facts);
  return {
    getOptions: () => options().map(toOptionSetValue),
    // As on the platform, adding an option that is there already shows it twice.
    addOption({ value, text }: Xrm.OptionSetValue, index = options().length) {
      form.update(state, { options: options().toSpliced(index, 0, { value: Number(value), label: text }) });
    },
    removeOption: (value: unknown) => form.update(state, { options: options().filter((item) => `${item.value}` !== `${value}`) }),
    clearOptions: () => form.update(state, { options: [] }),
  };
}
