import { quietly } from "../form/quietly.js";
import { valuesOf } from "../form/values.js";
import { isObject } from "../odata/objects.js";
import { abortable } from "../webapi/transport/abortable.js";
import { readRibbonContext, selectionOf, type RibbonContext } from "./command-context.js";

export interface RuleContext<Context = Xrm.FormContext | undefined> extends RibbonContext<Context> {
  /** Aborted at the timeout. Pass it to every request. */
  signal: AbortSignal;
}

export interface EnableRuleOptions {
  /** Milliseconds after which the answer is false. By default, and at most, 9,000. */
  timeout?: number;
  /** Milliseconds for which an answer is reused for the same rows and values. By default only a pending one is. */
  keepFor?: number;
  onError?: (error: unknown) => void;
}

/** The platform waits for 10 s. */
const LONGEST_WAIT = 9000;

/** Makes the function for a `CustomRule`. It never rejects, and evaluations for the same rows and values share one check. */
export function enableRule<Context extends Xrm.FormContext | undefined = Xrm.FormContext | undefined>(
  check: (context: RuleContext<Context>) => boolean | PromiseLike<boolean>,
  options?: EnableRuleOptions,
): (...parameters: unknown[]) => Promise<boolean>;
export function enableRule(
  check: (context: RuleContext) => boolean | PromiseLike<boolean>,
  { timeout = LONGEST_WAIT, keepFor = 0, onError }: EnableRuleOptions = {},
): (...parameters: unknown[]) => Promise<boolean> {
  const answers = new Map<string, { values: string; answer: Promise<boolean> }>();

  function answerFor(context: RibbonContext): Promise<boolean> {
    const key = keyOf(context);
    // A check can read any of the form's columns.
    const values = valuesOf(context.formContext?.data.entity.attributes?.get() ?? []);
    const known = answers.get(key);
    if (known?.values === values) return known.answer;

    const limit = { timeout: Math.min(timeout || LONGEST_WAIT, LONGEST_WAIT) };
    const answer = abortable(async (signal) => Boolean(await check(Object.assign(context, { signal }))), limit);
    const forget = (): void => void (answers.get(key)?.answer === answer && answers.delete(key));
    answers.set(key, { values, answer });
    answer.then(keepFor ? () => setTimeout(forget, keepFor) : forget, forget);
    return answer;
  }

  return async (...parameters) => {
    try {
      return await answerFor(readRibbonContext(parameters));
    } catch (error) {
      // The ribbon gets its answer even if `onError` fails too.
      void quietly(() => onError?.(error));
      return false;
    }
  };
}

/** What tells one evaluation from another: the form, the grid, the rows, the button and the plain parameters. */
function keyOf({ formContext, gridContext, parameters }: RibbonContext): string {
  const entity = formContext?.data.entity;
  // A main grid is not a control, and has no name.
  const place = [entity?.getEntityName(), entity?.getId(), gridContext?.getEntityName(), gridContext?.getName?.()];
  const given = parameters.map((parameter) => (isObject(parameter) ? parameter.SourceControlId : parameter));
  return JSON.stringify([place, selectionOf(parameters), given]);
}
