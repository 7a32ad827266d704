import { formState } from "./form-state.js";

type Control = Pick<Xrm.Controls.StandardControl, "getName" | "getDisabled" | "setDisabled">;

export interface DisabledState {
  /** What each reason asks for. */
  readonly wishes: Map<string | object, boolean>;
  /** What the control would be without any of them. */
  base?: boolean;
  /** What they last came to. */
  outcome?: boolean;
}

export interface DisabledWatcher {
  onWish?(): void;
  /** Whether rules are still following a change. It may disable a control first, and set a value afterwards. */
  isMidChange?(): boolean;
}

/** The reason of `setDisabled`. */
export const SCRIPT = "script";

/**
 * The one owner of whether a control is disabled. With `true` a reason disables it, with `false` it enables it unless
 * another disables it, and with `undefined` it has no more say. When none has, the control is as it was before.
 * A cell of an editable grid has no name, so it needs that of its column.
 */
export function wishDisabled(
  formContext: Xrm.FormContext,
  control: Control,
  reason: string | object,
  wish: boolean | undefined,
  column?: string,
): void {
  const state = disabledStateOf(formContext, control, column);
  if (wish === undefined) state.wishes.delete(reason);
  else state.wishes.set(reason, wish);
  const outcome = (state.outcome = outcomeOf([...state.wishes.values()], state));
  // The platform ranks any call above the designer and the row's state for good, so none is made without need.
  if (outcome !== control.getDisabled() || reason === SCRIPT) control.setDisabled(outcome);
  disabledWatcherOf(formContext).onWish?.();
}

/** The platform has no event for a control being disabled. This one tells of the library's own doing. */
export function disabledWatcherOf(formContext: Xrm.FormContext): DisabledWatcher {
  return formState(formContext, "watcher", () => ({}));
}

export function outcomeOf(wishes: boolean[], { base }: DisabledState): boolean {
  return wishes.length ? wishes.includes(true) : Boolean(base);
}

export function disabledStateOf(formContext: Xrm.FormContext, control: Control, column?: string): DisabledState {
  const key = `disabled ${control.getName?.() ?? column}`;
  const state = formState<DisabledState>(formContext, key, () => ({ wishes: new Map() }));
  const isDisabled = control.getDisabled();
  // The platform's own `setDisabled` has been called since, which overrules an earlier call of ours.
  if (isDisabled !== state.outcome) {
    state.base = state.outcome = isDisabled;
    state.wishes.delete(SCRIPT);
  }
  return state;
}
