import { isThenable } from "./actions/time-limit.js";
import { describe, requireBoolean, requireOneOf } from "./refusals.js";
import type { DialogAnswers, ShownDialog } from "./mock-form.js";

/** Shows a dialog, and resolves to the user's answer when it closes. */
export type DialogHost = (dialog: ShownDialog) => Promise<unknown>;

const ANSWERED_DIALOGS = ["confirm", "pickFile", "lookupObjects", "openForm"] as const;

function checkAnswer(type: keyof DialogAnswers, answer: unknown): void {
  const call = `form.answer("${type}")`;
  if (type === "confirm") return void requireBoolean(call, answer);
  const keys = type === "pickFile" ? ["name", "content"] : ["entityType", "id"];
  if ([answer].flat().every((item) => keys.every((key) => key in Object(item)))) return;
  throw new TypeError(`${call} takes { ${keys.join(", ")} } or an array of them, not ${describe(answer)}.`);
}

/** A test's side of dialogs: those that only inform close at once, and a question takes the next answer given. */
export class AnswerQueue {
  readonly #answers: { type: string; answer: unknown }[] = [];
  /** How many dialogs wait for an answer that was given as a promise. */
  open = 0;

  constructor(private readonly report: (error: Error) => void) {}

  add(type: keyof DialogAnswers, answer: unknown): void {
    requireOneOf("form.answer", type, ANSWERED_DIALOGS);
    if (!isThenable(answer)) checkAnswer(type, answer);
    this.#answers.push({ type, answer });
  }

  readonly host: DialogHost = async (dialog) => {
    const answer = this.#take(dialog);
    if (answer === undefined) return undefined;
    this.open++;
    try {
      return await answer;
    } finally {
      this.open--;
    }
  };

  /** For the browser's own `confirm`, which stops the script until it is answered. */
  readonly askNow = (dialog: ShownDialog): unknown => {
    const answer = this.#take(dialog);
    if (!isThenable(answer)) return answer;
    throw new TypeError("The browser's confirm() cannot wait for a promise. Answer it with true or false.");
  };

  #take(dialog: ShownDialog): unknown {
    const index = this.#answers.findIndex(({ type }) => type === dialog.type);
    return index < 0 ? this.#withoutAnswer(dialog) : this.#answers.splice(index, 1)[0]?.answer;
  }

  #withoutAnswer({ type, text, options }: ShownDialog): undefined {
    const asks = type === "openForm" ? options.useQuickCreateForm : ANSWERED_DIALOGS.some((name) => name === type);
    if (!asks) return undefined;
    const error = new Error(
      `The script opened a ${type} dialog${text && ` ("${text}")`} that the test has not answered. ` +
        `Call form.answer("${type}", …) first.`,
    );
    // Reported as well as thrown, because a script may catch it.
    this.report(error);
    throw error;
  }
}
