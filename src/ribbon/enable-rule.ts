import { abortable } from "../webapi/abortable.js";
import { readRibbonContext, type RibbonContext } from "./command-context.js";

export interface RuleContext extends RibbonContext {
  /** Aborted at the timeout. Pass it to every request. */
  signal: AbortSignal;
}

export interface EnableRuleOptions {
  /** Milliseconds after which the answer is false. By default, and at most, 9,000. */
  timeout?: number;
  /** Milliseconds for which an answer is reused for the same rows. By default only a pending one is. */
  keepFor?: number;
  onError?: (error: unknown) => void;
}

/** The platform waits for 10 s. */
const LONGEST_WAIT = 9000;

/** Makes the function for a `CustomRule`. It never rejects, and evaluations for the same rows share one check. */
export function enableRule(
  check: (context: RuleContext) => boolean | PromiseLike<boolean>,
  { timeout = LONGEST_WAIT, keepFor = 0, onError }: EnableRuleOptions = {},
): (...parameters: unknown[]) => Promise<boolean> {
  const answers = new Map<string, Promise<boolean>>();

  function answerFor(context: RibbonContext): Promise<boolean> {
    const { formContext, gridContext, rows, parameters } = context;
    const places = [
      formContext?.data.entity.getEntityName(),
      formContext?.data.entity.getId(),
      gridContext?.getEntityName(),
    ];
    const key = JSON.stringify([places, rows, parameters.filter((parameter) => typeof parameter !== "object")]);
    let answer = answers.get(key);
    if (!answer) {
      const forget = (): void => void answers.delete(key);
      const limit = { timeout: Math.min(timeout || LONGEST_WAIT, LONGEST_WAIT) };
      answer = abortable(async (signal) => Boolean(await check({ ...context, signal })), limit);
      answers.set(key, answer);
      answer.then(keepFor ? () => setTimeout(forget, keepFor) : forget, forget);
    }
    return answer;
  }

  return async (...parameters) => {
    try {
      return await answerFor(readRibbonContext(parameters));
    } catch (error) {
      onError?.(error);
      return false;
    }
  };
}
