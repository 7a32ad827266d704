import { formState } from "./form-state.js";

/** Gives the reason why a save in this mode must not go ahead, if there is one. It also hears of prevented ones. */
export type SaveGuard = (mode: number, isPrevented: boolean) => string | false | undefined;

/** A form's one OnSave handler. It is registered only while there is a guard, or a notice to take down. */
interface Gate {
  readonly guards: Set<SaveGuard>;
  readonly onSave: (context: Xrm.Events.SaveEventContext) => void;
  notice?: string | false;
}

export const AUTOSAVE = 70;
const NOTICE_ID = "formwright save";

/** Has `guard` asked about each save. Returns a function that ends this. */
export function guardSaves(formContext: Xrm.FormContext, guard: SaveGuard): () => void {
  const { guards } = gateOf(formContext);
  guards.add(guard);
  register(formContext);
  return () => {
    guards.delete(guard);
    register(formContext);
  };
}

/** Says why the form was not saved, until the next save. Without a reason, takes that down. */
export function sayNotSaved(formContext: Xrm.FormContext, reason?: string | false): void {
  gateOf(formContext).notice = reason;
  if (reason) formContext.ui.setFormNotification(`Not saved: ${reason}`, "WARNING", NOTICE_ID);
  else formContext.ui.clearFormNotification(NOTICE_ID);
  register(formContext);
}

export function isSaying(formContext: Xrm.FormContext, reason: string): boolean {
  return gateOf(formContext).notice === reason;
}

function gateOf(formContext: Xrm.FormContext): Gate {
  return formState<Gate>(formContext, "gate", () => ({ guards: new Set(), onSave }));
}

function onSave(context: Xrm.Events.SaveEventContext): void {
  const formContext = context.getFormContext();
  const event = context.getEventArgs();
  const isPrevented = event.isDefaultPrevented();
  const mode = event.getSaveMode();
  const reason = [...gateOf(formContext).guards].map((guard) => guard(mode, isPrevented)).find(Boolean);
  // Whoever has stopped the save answers for it.
  if (isPrevented) return;
  if (reason) event.preventDefault();
  if (!reason || mode !== AUTOSAVE) sayNotSaved(formContext, reason);
}

/** The handler moves to the end each time, to see what the others have changed. */
function register(formContext: Xrm.FormContext): void {
  const gate = gateOf(formContext);
  const { entity } = formContext.data;
  entity.removeOnSave(gate.onSave);
  if (gate.guards.size || gate.notice) entity.addOnSave(gate.onSave);
}
