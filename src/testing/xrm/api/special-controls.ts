import { fire } from "../actions/events.js";
import type { ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { HandlerList } from "../model/handler-list.js";
import { withGaps } from "../refusals.js";
import { adding, textOf } from "./arguments.js";

/** The inside of a component is not modelled, so its events can be listened to and never fire. */
function silentEvents(form: FormState, { name }: ControlState, events: string[]): object {
  const members = events.flatMap((event) => {
    const handlers = new HandlerList(`${event} of ${name}`, form.assume);
    return [
      [`add${event}`, adding(form, handlers)],
      [`remove${event}`, handlers.remove],
    ];
  });
  return Object.fromEntries(members);
}

/** What any column's control has for the code component that may draw it. */
export function componentMembers(form: FormState, control: ControlState): object {
  const members = {
    ...silentEvents(form, control, ["OnOutputChange"]),
    addEventHandler: (event: string, handler: unknown) =>
      adding(form, new HandlerList(`${event} of ${control.name}`, form.assume))(handler),
    getOutputs: () => (control.definition.component ? form.notSimulated(`the outputs of ${control.name}`) : {}),
  };
  return members;
}

/** What a text or number control has left from the old web client. */
export function keyPressMembers(form: FormState, control: ControlState): object {
  const onKeyPress = new HandlerList(`OnKeyPress of ${control.name}`, form.assume);
  const members = {
    getValue: () => String(control.attribute?.value ?? ""),
    addOnKeyPress(handler: unknown) {
      form.discourage("deprecated", "addOnKeyPress", "a code component");
      adding(form, onKeyPress)(handler);
    },
    removeOnKeyPress: onKeyPress.remove,
    fireOnKeyPress: () => fire(form, onKeyPress, control.api),
  };
  return withGaps(form, "control", members, ["showAutoComplete", "hideAutoComplete"]);
}

/** The members of the controls that show no column, other than grids, frames and quick views. */
export function unboundMembers(form: FormState, control: ControlState): object {
  const { kind } = control.definition;
  const refresh = (): void => form.changed();
  if (kind === "timeline") return { refresh };
  if (kind === "timer") return withGaps(form, "timer", { refresh }, ["getState"]);
  // Only a subgrid within a quick view comes here.
  if (kind === "subgrid") return withGaps(form, "a quick view's subgrid", { refresh }, ["addOnLoad", "getGrid"]);
  if (kind !== "kbsearch") return componentMembers(form, control);

  let query = "";
  const members = {
    ...silentEvents(form, control, ["OnPostSearch", "OnResultOpened", "OnSelection"]),
    getSearchQuery: () => query,
    setSearchQuery: (text: unknown) => void (query = textOf(form, "setSearchQuery", text)),
  };
  return withGaps(form, "kbsearch", members, ["getSelectedResults", "getTotalResultCount", "openSearchResult"]);
}
