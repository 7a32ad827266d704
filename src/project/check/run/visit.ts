import { types } from "node:util";
import type { DOMWindow } from "jsdom";
import { type Dataverse, internalsOf } from "../../../testing/dataverse/door.js";
import { type FormOptions, type FormState, messageOf, stateOf } from "../../../testing/xrm/door.js";
import type { Resource } from "../../build/resources.js";
import { openInWindow } from "../../open/windowed-form.js";
import type { FormWindow } from "../../window/form-window.js";
import { Evidence } from "../blame/evidence.js";
import { type Frame, placeOf } from "../blame/frame.js";
import type { Subject } from "../blame/subject.js";
import { type Finding, sentence, type Verdict } from "../finding.js";
import type { RunnerMessage } from "../messages.js";
import { fixChance } from "./chance.js";
import type { FakeTime } from "./clock.js";
import { Failures } from "./failures.js";
import { PROBE } from "./insertions.js";
import type { MadeUpInput } from "./made-up-input.js";
import type { ProbedScripts } from "./probed-scripts.js";
import { watchFlow } from "./watch/flow.js";
import { noteListener } from "./watch/notes.js";
import { watchReply } from "./watch/replies.js";
import { RequestWatch } from "./watch/requests.js";
import { watchStorage } from "./watch/storage.js";
import { ValueWatch } from "./watch/values.js";
import { intercept, type Witness } from "./witness.js";

const STACK_DEPTH = 60;

export interface VisitOptions {
  /** Such as "New row". */
  title: string;
  subject: Subject;
  options: FormOptions;
  org: Dataverse;
  input: MadeUpInput;
  time: FakeTime;
  scripts: ProbedScripts;
  send(message: RunnerMessage): Promise<void>;
}

/** One opening of a form, in which every step is watched. */
export class Visit implements Witness {
  readonly subject: Subject;
  readonly input: MadeUpInput;
  readonly evidence: Evidence;
  readonly form: FormState;
  readonly formWindow: FormWindow;
  readonly values: ValueWatch;
  readonly requests: RequestWatch;
  readonly failures: Failures;
  readonly #findings = new Map<string, Finding>();
  #step: string | undefined;
  #doubt: string | undefined;

  constructor(private readonly given: VisitOptions) {
    const { subject, options, org, input, time, scripts } = given;
    Error.stackTraceLimit = STACK_DEPTH;
    this.subject = subject;
    this.input = input;
    this.evidence = new Evidence((stack) => scripts.framesOf(stack));
    this.failures = new Failures(this, scripts);
    const { form, formWindow } = openInWindow(
      { ...options, org, scriptErrors: "collect" },
      subject.resources,
      { showDialog: async (dialog) => input.answer(dialog), askNow: input.answer, onNote: noteListener(this) },
      {
        rewrite: (resource) => this.failures.guard.uncounted(() => scripts.codeOf(resource as Resource)),
        prepare: (window) => this.#prepare(window),
        now: time.now,
        silent: true,
      },
    );
    this.form = stateOf(form);
    this.formWindow = formWindow;
    this.values = new ValueWatch(this.form, this);
    this.requests = new RequestWatch(this.form, org, this);
    this.failures.listen(this.form);
    watchFlow(this.form, this);
  }

  get isOver(): boolean {
    return this.form.closed || this.failures.guard.stop !== undefined;
  }

  /** Does something, and waits for all that it sets off. With `doubt`, which says why no user could, nothing is an error. */
  async step(name: string, action: () => unknown, doubt?: string): Promise<void> {
    if (this.isOver) return;
    const { title, org, time, send } = this.given;
    this.#step = `${title}, ${name}`;
    this.#doubt = doubt;
    this.evidence.step++;
    await send({ step: this.#step });
    this.failures.guard.beginStep();
    let isBusy = true;
    void (async () => action())()
      .catch(this.#onOwnFailure)
      .finally(() => (isBusy = false));
    await time.pass(internalsOf(org).idle, () => isBusy);
    this.failures.judgeStep();
    await this.flush();
  }

  report(verdict: Verdict, frames: Frame[] = [], file?: string): void {
    const doubt = verdict.kind === "error" ? this.#doubt : undefined;
    const softened = doubt && { kind: "warning" as const, cause: `${verdict.cause ?? ""} ${doubt}`.trim() };
    const finding = { ...verdict, ...softened, step: this.#step, ...(placeOf(frames) ?? (file && { file })) };
    const key = JSON.stringify([finding.kind, finding.problem, finding.file, finding.line]);
    if (!this.#findings.has(key)) this.#findings.set(key, finding);
  }

  async flush(): Promise<void> {
    for (const finding of this.#findings.values()) await this.given.send({ finding });
    this.#findings.clear();
  }

  end(): void {
    this.failures.stopListening();
    this.requests.stop();
    this.formWindow.close();
  }

  /** Scripts' errors never come this way: the form collects those. */
  readonly #onOwnFailure = (error: unknown): void => {
    const message = messageOf(error);
    if (this.failures.guard.stop || this.evidence.explained.has(message)) return;
    this.report({ kind: "not-simulated", problem: `The step could not be finished: ${sentence(message)}` });
  };

  #prepare(window: DOMWindow): void {
    Object.defineProperty(window, PROBE, { value: this.failures.guard });
    (window.Error as ErrorConstructor).stackTraceLimit = STACK_DEPTH;
    fixChance(window);
    this.failures.watchWindow(window);
    intercept(window.JSON as JSON, "parse", (parse) => watchReply(parse(), this.evidence));
    watchStorage(window, this.evidence);
    // A reply is watched through a proxy, which cannot be cloned.
    intercept(window, "structuredClone", (clone, [value]) =>
      types.isProxy(value) ? (window.JSON as JSON).parse(JSON.stringify(value)) : clone(),
    );
  }
}
