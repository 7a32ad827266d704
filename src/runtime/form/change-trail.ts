import { formState } from "./form-state.js";

/** The columns that filters and rules have set one because of another, in order. A user's change begins a new one. */
export type Trail = readonly string[];

/** Filters and rules keep changing each other's columns. */
export class CycleError extends Error {}

/** Filters that read each other's lookups may well empty one, and then select a row in it, before they come to rest. */
const MOST_CHANGES = 3;

/** What has led to the OnChange that is firing now. */
export function currentTrail(formContext: Xrm.FormContext): Trail {
  return stateOf(formContext).trail;
}

/** Makes a change. Whoever answers it only later takes the trail along. */
export function alongTrail(formContext: Xrm.FormContext, trail: Trail, change: () => void): void {
  const state = stateOf(formContext);
  const before = state.trail;
  state.trail = trail;
  try {
    change();
  } finally {
    state.trail = before;
  }
}

/** Throws if the trail keeps coming back to a column that is about to change again. */
export function refuseEndlessTrail(trail: Trail, column: string): void {
  if (trail.filter((name) => name === column).length < MOST_CHANGES) return;
  const cycle = [...trail.slice(trail.lastIndexOf(column)), column];
  throw new CycleError(`The changes form a cycle: ${cycle.join(" → ")}`);
}

function stateOf(formContext: Xrm.FormContext): { trail: Trail } {
  return formState(formContext, "trail", () => ({ trail: [] }));
}
