import { internalsOf, nextTurn } from "../dataverse/door.js";
import type { AnswerQueue } from "./dialog-answers.js";
import { installGlobals } from "./globals.js";
import type { FormState } from "./model/form-state.js";
import { messageOf } from "./refusals.js";
import type { VerbOptions } from "./mock-form.js";

/** An error from a script's own window is no instance of this Error, and Jasmine 4 hangs on reporting such a one. */
function asOwnError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  if (Object.prototype.toString.call(thrown) !== "[object Error]") {
    return new Error(`Script error: ${messageOf(thrown)}`, { cause: thrown });
  }
  const { name, message, stack } = thrown as Error;
  return Object.assign(new Error(message, { cause: thrown }), thrown, { name, stack });
}

/** What every verb does around its action: lends the globals, waits for the scripts, and throws their errors. */
export class VerbRunner {
  #thrown = 0;

  constructor(
    private readonly form: FormState,
    private readonly answers: AnswerQueue,
  ) {}

  /** For an action whose result the test needs. */
  async complete<Result>(options: VerbOptions | undefined, action: () => Result | Promise<Result>): Promise<Result> {
    const restore = installGlobals(this.form);
    try {
      const result = await action();
      await this.#settle(options);
      return result;
    } finally {
      restore();
      // A script's error is the likelier cause of whatever else went wrong, so it comes first.
      this.throwErrors();
    }
  }

  /** For an action that gives its result at once. */
  now<Result>(action: () => Result): Result {
    const restore = installGlobals(this.form);
    try {
      return action();
    } finally {
      restore();
      this.throwErrors();
    }
  }

  /** For an action that may wait for the test itself, by a held request or an open dialog. Then the verb returns. */
  start(options: VerbOptions | undefined, action: () => Promise<void>): Promise<void> {
    return this.complete({ wait: false }, async () => {
      let finished = false;
      const work = action().finally(() => (finished = true));
      const failure = work.then(() => new Promise<never>(() => {}));
      await Promise.race([this.#settle(options), failure]);
      if (finished) return;
      if (options?.wait === false || this.#waitsForTest()) return void work.catch(this.form.report);
      await work;
      await this.#settle(options);
    });
  }

  throwErrors(): void {
    const errors = [...new Set(this.form.errors.slice(this.#thrown))];
    this.#thrown = this.form.errors.length;
    if (errors.length === 0 || this.form.options.scriptErrors === "collect") return;
    const [first] = errors;
    if (errors.length > 1) throw new AggregateError(errors, `Script errors: ${errors.map(messageOf).join(" | ")}`);
    throw asOwnError(first);
  }

  #settle(options: VerbOptions | undefined): Promise<void> {
    const { org } = this.form.options;
    return org && options?.wait !== false ? internalsOf(org).idle() : nextTurn();
  }

  #waitsForTest(): boolean {
    const { org } = this.form.options;
    return this.answers.open > 0 || (org !== undefined && internalsOf(org).held() > 0);
  }
}
