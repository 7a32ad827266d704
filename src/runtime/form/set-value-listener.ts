import { formState } from "./form-state.js";

type Listener = (column: string) => void;
type Announcer = (formContext: Xrm.FormContext, column: string) => void;

/** Global, so that every copy of the library finds it. Until somebody listens, `setValue` keeps no state of a form. */
const ANNOUNCER = "formwright.setValue";
const shared = globalThis as unknown as Record<symbol, Announcer | undefined>;

/** The platform's `setValue` raises no event, so ours says what it has changed. */
export function announceSetValue(formContext: Xrm.FormContext, column: string): void {
  shared[Symbol.for(ANNOUNCER)]?.(formContext, column);
}

/** Returns a function that ends this. */
export function listenToSetValue(formContext: Xrm.FormContext, listener: Listener): () => void {
  shared[Symbol.for(ANNOUNCER)] ??= (changed, column) => {
    // A test's stub of a form may have nothing but attributes.
    if (changed.data?.entity) listenersOf(changed).forEach((listen) => listen(column));
  };
  const listeners = listenersOf(formContext).add(listener);
  return () => void listeners.delete(listener);
}

function listenersOf(formContext: Xrm.FormContext): Set<Listener> {
  return formState(formContext, "setValue", () => new Set());
}
