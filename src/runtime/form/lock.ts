import { stateOf } from "./column-state.js";
import { hasRow, labelOf, lookupControlsOf } from "./columns.js";
import { quietly } from "./quietly.js";

/** Disables a lookup's controls until every holder has released it. */
export function lock(formContext: Xrm.FormContext, attribute: Xrm.Attributes.Attribute, holder: object): void {
  const state = stateOf(attribute);
  // The platform does not check that a required column has a value while its control is disabled.
  const isMissing = (): boolean =>
    state.locked.size > 0 && attribute.getRequiredLevel() === "required" && !hasRow(attribute);
  if (!state.pending.size) state.unguard = guardSave(formContext, attribute, isMissing);
  state.pending.add(holder);

  for (const control of lookupControlsOf(attribute)) {
    // `setDisabled(false)` overrules the designer and an inactive row, so a disabled control is never touched.
    if (control.getDisabled()) continue;
    state.locked.set(control.getName(), control);
    control.setDisabled(true);
  }
}

export function release(attribute: Xrm.Attributes.Attribute, holder: object): void {
  const state = stateOf(attribute);
  if (!state.pending.delete(holder) || state.pending.size) return;
  // A process flow's control may have gone meanwhile, which must not keep the others locked.
  state.locked.forEach((control) => quietly(() => control.setDisabled(false)));
  state.locked.clear();
  state.unguard?.();
}

/** Stops saves while `isBlocked`, and says why. Returns a function that ends this. */
export function guardSave(
  { data, ui }: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  isBlocked: () => boolean,
): () => void {
  const id = `formwright ${attribute.getName()} save`;
  const onSave = (context: Xrm.Events.SaveEventContext): void => {
    if (!isBlocked()) return;
    context.getEventArgs().preventDefault();
    ui.setFormNotification(`Not saved: ${labelOf(attribute)} is still loading.`, "WARNING", id);
  };
  data.entity.addOnSave(onSave);
  return () => {
    data.entity.removeOnSave(onSave);
    ui.clearFormNotification(id);
  };
}
