import type { ChoiceOption } from "../../dataverse/door.js";
import type { ControlKind } from "../../../solution/door.js";
import { selectTab } from "../actions/events.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { ControlNotification, ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { requireBoolean, requireOneOf, requireText, withGaps } from "../refusals.js";
import { known, toOptionSetValue } from "./attribute.js";
import { createGrid } from "./grid.js";
import { lookupMembers } from "./lookup-control.js";
import { quickViewMembers } from "./quick-view.js";

const CONTROL_TYPES: Partial<Record<ControlKind, string>> = {
  subgrid: "subgrid",
  quickview: "quickform",
  timeline: "timelinewall",
  webresource: "webresource",
  iframe: "iframe",
};
const FRAME_GAPS = ["getContentWindow", "getObject", "getSrc", "setSrc", "getInitialUrl", "getData", "setData"];
const GAPS: Partial<Record<ControlKind, string[]>> = {
  timeline: ["refresh"],
  webresource: FRAME_GAPS,
  iframe: FRAME_GAPS,
};
const FIELD_GAPS = ["addOnOutputChange", "removeOnOutputChange", "getOutputs"];

/** The label and visibility that tabs, sections and controls all have. */
export function displayMembers(form: FormState, part: { label: string; visible: boolean }): object {
  return {
    getLabel: () => part.label,
    setLabel: (label: unknown) => form.update(part, { label: requireText("setLabel", label) }),
    getVisible: () => part.visible,
    setVisible: (visible: unknown) => form.update(part, { visible: requireBoolean("setVisible", visible) }),
  };
}

export function createControl(form: FormState, state: ControlState): Xrm.Controls.Control {
  const { attribute, definition, grid } = state;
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
  };
  if (grid) return createGrid(form, grid, members);

  Object.assign(members, {
    getDisabled: () => state.disabled,
    setDisabled: (value: unknown) => form.update(state, { disabledByScript: requireBoolean("setDisabled", value) }),
  });
  if (attribute && state.isField) {
    return withGaps(form, "control", Object.assign(members, fieldMembers(form, state, attribute)), FIELD_GAPS);
  }
  if (definition.kind === "quickview") Object.assign(members, quickViewMembers(form, state));
  return withGaps(form, definition.kind, members, GAPS[definition.kind]);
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
    state.notifications.set(notification.id, { ...notification, control: state.name });
    form.changed();
    return true;
  };
  return {
    getAttribute: () => attribute.api,
    setNotification: (message: unknown, id = "") =>
      notify({ id, message: requireText("setNotification", message), level: "ERROR" }),
    addNotification({ messages, notificationLevel, uniqueId, actions }: Xrm.Controls.AddControlNotificationOptions) {
      const level = requireOneOf("addNotification", notificationLevel ?? "RECOMMENDATION", ["ERROR", "RECOMMENDATION"]);
      const message = requireText("addNotification's first message", Array.isArray(messages) ? messages[0] : undefined);
      return notify({ id: uniqueId ?? "", message, level, actions });
    },
    clearNotification(id?: string) {
      const existed = id === undefined ? state.notifications.size > 0 : state.notifications.delete(id);
      if (id === undefined) state.notifications.clear();
      form.changed();
      return existed;
    },
    ...(state.lookup && lookupMembers(form, state, state.lookup)),
    ...((type === "choice" || type === "choices" || type === "boolean") && optionMembers(form, state, attribute)),
    ...(type === "datetime" && {
      getShowTime: () => state.showTime,
      setShowTime: (show: unknown) => form.update(state, { showTime: requireBoolean("setShowTime", show) }),
    }),
  };
}

function optionMembers(form: FormState, state: ControlState, { facts }: AttributeState): object {
  const options = (): readonly ChoiceOption[] => known(form, state.options, "options", facts);
  return {
    getOptions: () => options().map(toOptionSetValue),
    // As on the platform, adding an option that is there already shows it twice.
    addOption({ value, text }: Xrm.OptionSetValue, index = options().length) {
      form.update(state, { options: options().toSpliced(index, 0, { value, label: text }) });
    },
    removeOption: (value: number) => form.update(state, { options: options().filter((item) => item.value !== value) }),
    clearOptions: () => form.update(state, { options: [] }),
  };
}
