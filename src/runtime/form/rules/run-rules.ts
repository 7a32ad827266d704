import { messageOf } from "../../odata/message-of.js";
import { labelOf } from "../columns.js";
import { disabledWatcherOf } from "../disabled-state.js";
import { quietly } from "../quietly.js";
import { applyResult, GIVE_BACK } from "./apply-result.js";
import { noteChange } from "./changes.js";
import { NotOnFormError } from "./form-outline.js";
import { setText } from "./part-states.js";
import { isPromise } from "./read-rules.js";
import { createContext } from "./rule-context.js";
import {
  addCause,
  addInput,
  causeNow,
  EDIT,
  IS_READ_ONLY,
  keepInputs,
  LOAD,
  queueRule,
  stateInput,
} from "./ruled-form.js";
import type { Rule, RuledForm } from "./ruled-form.js";

/** Takes a step that may queue rules, and runs those until none is left. A step within an update joins that one. */
export function update(form: RuledForm, step: () => void): void {
  if (form.isUpdating) return step();
  form.isUpdating = true;
  try {
    step();
    for (const rule of form.postponed) queueRule(form, rule, causeNow(form, LOAD));
    form.postponed.clear();
    for (let rule = takeNext(form); rule; rule = takeNext(form)) run(form, rule);
  } finally {
    form.isUpdating = false;
  }
  disabledWatcherOf(form.formContext).onWish?.();
}

/** Whether a change may yet lead a rule to set a value. */
export function isMidChange({ isUpdating, pending }: RuledForm): boolean {
  return isUpdating || [...pending.keys()].some(({ cause }) => cause?.kind === EDIT);
}

export async function settled({ pending }: RuledForm): Promise<void> {
  while (pending.size) await Promise.race(pending.values());
}

export function removeRule(form: RuledForm, rule: Rule): void {
  rule.cancel?.();
  form.rules.delete(rule);
  for (const turn of [...form.queue, form.postponed]) turn.delete(rule);
  keepInputs(form, rule, new Set());
  setFailure(form, rule, undefined);
  applyResult(form, rule, GIVE_BACK, causeNow(form, LOAD));
}

/** What the user knows a rule by. */
export function labelOfRule({ columns }: RuledForm, { kind, name }: Rule): string {
  return kind === "column" ? labelOf(columns.get(name)!.attribute) : kind === "form" ? "Form rule" : name;
}

function takeNext({ queue }: RuledForm): Rule | undefined {
  const turn = queue.find(({ size }) => size);
  const [rule] = turn ?? [];
  turn?.delete(rule!);
  return rule;
}

/** A rule that gives no promise takes effect at once, within the event that caused it. */
function run(form: RuledForm, rule: Rule): void {
  rule.cancel?.();
  const controller = new AbortController();
  const startedAt = form.clock;
  const inputs = new Set<string>();
  const onRead = (input: string): void => {
    if (controller.signal.aborted || !form.rules.has(rule)) return;
    inputs.add(input);
    addInput(form, rule, input);
    // It changed during an `await`, when nobody knew yet that this rule reads it.
    const change = form.columns.get(input)?.change;
    if (change && change.time > startedAt) addCause(rule, change);
  };

  attempt(form, rule, () => {
    impliedInputs(rule).forEach(onRead);
    const result = rule.compute(createContext(form, rule, controller.signal, onRead));
    if (isPromise(result)) awaitResult(form, rule, result, controller, inputs);
    else succeed(form, rule, result, inputs);
  });
}

/** What a rule's effect depends on, beside what its function reads. */
function impliedInputs({ aspect, kind, name }: Rule): string[] {
  if (aspect === "limit") return [name, stateInput(name)];
  if (aspect === "clearWhenHidden") return [stateInput(name)];
  return aspect === "disabled" && kind !== "form" ? [IS_READ_ONLY] : [];
}

function awaitResult(
  form: RuledForm,
  rule: Rule,
  promise: PromiseLike<unknown>,
  controller: AbortController,
  inputs: Set<string>,
): void {
  let close!: () => void;
  form.pending.set(rule, new Promise((resolve) => (close = resolve)));
  // An error on a control stops a save before any handler could make it wait for the new verdict.
  if (rule.aspect === "error") setText(form, rule, undefined);

  const end = (): void => {
    clearTimeout(timer);
    form.pending.delete(rule);
    rule.cancel = undefined;
    close();
  };
  const conclude = (step: () => void): void => {
    if (controller.signal.aborted) return;
    // The form may have closed, and then there is nobody to tell.
    void quietly(() => update(form, () => inputs.forEach((input) => noteChange(form, input))));
    // That has started a newer run if an input had changed without an event.
    if (controller.signal.aborted) return;
    end();
    void quietly(() => update(form, () => attempt(form, rule, step)));
  };
  const expire = (): void => {
    const error = new Error(`No answer within ${rule.timeout / 1000} s`);
    conclude(() => fail(form, rule, error));
    controller.abort(error);
  };
  // A delay that does not fit in 32 bits would fire at once.
  const timer = rule.timeout < 2 ** 31 ? setTimeout(expire, rule.timeout) : undefined;
  rule.cancel = () => {
    end();
    controller.abort();
  };
  promise.then(
    (result) => conclude(() => succeed(form, rule, result, inputs)),
    (error) => conclude(() => fail(form, rule, error)),
  );
}

function attempt(form: RuledForm, rule: Rule, step: () => void): void {
  try {
    step();
  } catch (error) {
    fail(form, rule, error);
  }
}

function succeed(form: RuledForm, rule: Rule, result: unknown, inputs: Set<string>): void {
  // Its own function may have disposed of it.
  if (!form.rules.has(rule)) return;
  const cause = rule.cause ?? causeNow(form, LOAD);
  rule.cause = undefined;
  keepInputs(form, rule, inputs);
  applyResult(form, rule, result, cause);
  rule.result = result;
  setFailure(form, rule, undefined);
}

/** The rule keeps its inputs and its cause, so that its next run makes up for this one. */
function fail(form: RuledForm, rule: Rule, error: unknown): void {
  if (rule.aspect === "error") setText(form, rule, (rule.result as string) || undefined);
  if (rule.optional && error instanceof NotOnFormError) return;
  setFailure(form, rule, `${labelOfRule(form, rule)}: ${messageOf(error)}`);
  // The failure is on the form already.
  void quietly(() => rule.onError?.(error));
}

function setFailure({ formContext: { ui } }: RuledForm, rule: Rule, failure: string | undefined): void {
  if (failure === rule.failure) return;
  rule.failure = failure;
  if (failure) ui.setFormNotification(failure, "ERROR", `${rule.id} failure`);
  else ui.clearFormNotification(`${rule.id} failure`);
}
