import { type HandlerDefinition, readHandlerParameters } from "../../../solution/door.js";
import { runBusinessRules } from "../business-rules/run-rules.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { FormState } from "../model/form-state.js";
import type { HandlerList, ScriptFunction } from "../model/handler-list.js";
import type { TabState } from "../model/tab-state.js";
import { findFunction, refuseFunction } from "./script-functions.js";
import { isThenable, TIME_LIMIT, TIMED_OUT, withinTimeLimit } from "./time-limit.js";

type Handler = HandlerDefinition | ScriptFunction;

/** Runs an event's handlers, waiting for none. What one throws or rejects with is reported, and the rest still run. */
export function fire(form: FormState, event: HandlerList, source: unknown, eventArgs?: object): void {
  fireIn(form, undefined, event, source, eventArgs);
}

/** The same, where `row` stands in for the form context in the events of an editable grid. */
export function fireIn(
  form: FormState,
  row: object | undefined,
  event: HandlerList,
  source: unknown,
  eventArgs?: object,
): void {
  const shared = new Map<string, unknown>();
  for (const [depth, handler] of event.run(form.report)) {
    callUnawaited(form, () => call(form, handler, createContext(form, { row, source, eventArgs, depth, shared })));
  }
}

export function callUnawaited(form: FormState, script: () => unknown): void {
  try {
    const result = script();
    if (isThenable(result)) result.then(undefined, form.report);
  } catch (error) {
    form.report(error);
  }
}

/** What a handler of OnLoad or OnSave may still ask for. */
export interface HandlerRun {
  /** False once the handler has returned, or has reached its first `await`. */
  synchronous: boolean;
  unlimited: boolean;
  onFailure?: () => void;
  /** Gives what to report for an error of the handler. */
  explain?: (error: unknown) => unknown;
}

/** Runs OnLoad or OnSave: each handler's promise is awaited, up to the time limit, before the next one starts. */
export async function fireAndWait(
  form: FormState,
  event: HandlerList,
  source: unknown,
  createEventArgs: (run: HandlerRun) => object,
): Promise<void> {
  const shared = new Map<string, unknown>();
  for (const [depth, handler] of event.run(form.report)) {
    const run: HandlerRun = { synchronous: true, unlimited: false };
    const eventArgs = { ...createEventArgs(run), disableAsyncTimeout: () => void (run.unlimited = true) };
    try {
      const result = call(form, handler, createContext(form, { source, eventArgs, depth, shared }));
      run.synchronous = false;
      if (!isThenable(result)) continue;
      if (!form.assume.asyncHandlers) result.then(undefined, form.report);
      else if (run.unlimited) await result;
      else if ((await withinTimeLimit(result)) === TIMED_OUT) {
        throw new Error(`A handler of ${event.name} did not finish within ${TIME_LIMIT / 1000} s.`);
      }
    } catch (error) {
      form.report(run.explain ? run.explain(error) : error);
      run.onFailure?.();
    }
  }
}

export function fireOnChange(form: FormState, attribute: AttributeState): void {
  runBusinessRules(form, ({ watched }) => watched.has(attribute.name));
  fire(form, attribute.onChange, attribute.api);
}

export function selectTab(form: FormState, tab: TabState): void {
  const previous = form.activeTab;
  form.update(form, { chosenTab: tab });
  if (form.activeTab === previous) return;
  for (const changed of [previous, tab]) if (changed) fire(form, changed.onStateChange, changed.api);
}

function call(form: FormState, handler: Handler, context: object): unknown {
  if (typeof handler === "function") return handler(context);
  const found = findFunction(form, handler.functionName);
  if (found) return found(...(handler.passExecutionContext ? [context] : []), ...readHandlerParameters(handler));
  if (!form.skipsMissingHandlers) refuseFunction(form, handler.functionName);
  // The handler that the test passed to load stands in for the registered OnLoad.
  if (handler.event === "onload") return undefined;
  form.warn(`${handler.functionName} did not run. Pass it to createForm in scripts.`, { kind: "passed-over", handler });
  return undefined;
}

interface Occasion {
  row?: object;
  source: unknown;
  eventArgs: object | undefined;
  depth: number;
  shared: Map<string, unknown>;
}

function createContext(form: FormState, { row, source, eventArgs, depth, shared }: Occasion): object {
  const formContext = row ?? form.eventFormContext();
  return {
    getFormContext: () => formContext,
    getEventSource: () => source,
    getEventArgs: () => eventArgs ?? null,
    getDepth: () => depth,
    getContext: () => form.xrm.Utility.getGlobalContext(),
    getSharedVariable: (key: string) => shared.get(key),
    setSharedVariable: (key: string, value: unknown) => void shared.set(key, value),
  };
}
