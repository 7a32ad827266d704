import type { Lookup } from "../../dataverse/door.js";
import type { ControlNotification, ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { callUnawaited, fire } from "./events.js";
import { lookupOf } from "./search.js";

/** The Apply button. The notification stays, unless one of its functions clears it. */
export function applyNotification(form: FormState, { actions = [] }: ControlNotification): void {
  for (const action of actions.flatMap((group) => group.actions ?? [])) callUnawaited(form, action);
}

/** A click on a row in a lookup opens that row, unless a handler prevents it. */
export function clickTag(form: FormState, control: ControlState, row: Lookup): void {
  let isPrevented = false;
  fire(form, lookupOf(form, control).onTagClick, control.api, {
    getTagValue: () => ({ ...form.spellLookup(row), fieldName: control.attribute?.name }),
    isDefaultPrevented: () => isPrevented,
    preventDefault: () => void (isPrevented = true),
  });
  if (!isPrevented) void form.showDialog("openForm", row.entityType, { entityName: row.entityType, entityId: row.id });
}
