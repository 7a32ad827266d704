import type { DOMWindow } from "jsdom";
import { type FormState, messageOf } from "../../../testing/xrm/door.js";
import { type Frame, ownFrame } from "../blame/frame.js";
import { type Incident, isSlip, Judge, UNCAUGHT } from "../blame/judge.js";
import type { Verdict } from "../finding.js";
import { STOPPED } from "../messages.js";
import { Guard, isStackOverflow, type Stop } from "./guard.js";
import type { ProbedScripts } from "./probed-scripts.js";
import { intercept, type Witness } from "./witness.js";

const MOST_INCIDENTS = 200;
/** The tour says that better, once for each function. */
const NO_SUCH_FUNCTION = "Web resource method does not exist";
const GRID_FILTER = /^The filter of (\S+) failed/;
const RECURSION = "The script was stopped: it calls itself without end, a recursion that overflows the stack.";

interface Caught extends Incident {
  /** How many dialogs had been shown before. */
  dialogs: number;
}

/** Gathers what scripts throw during a step, and judges it at the step's end, when all is known. */
export class Failures {
  readonly guard = new Guard((error) => this.#onCaught(error));
  readonly #uncaught = new Map<unknown, Incident>();
  readonly #caught = new Map<unknown, Caught>();
  /** The calls behind the platform's rejections, which have no stack. */
  readonly #rejectedAt = new Map<unknown, () => Frame[]>();
  /** The last call that gave each subgrid a filter, by its name. The filter fails later, when the grid loads. */
  readonly #filteredAt = new Map<string | undefined, () => Frame[]>();
  #form: FormState | undefined;

  constructor(
    private readonly witness: Witness,
    private readonly scripts: ProbedScripts,
  ) {}

  listen(form: FormState): void {
    this.#form = form;
    intercept(form.errors, "push", (_, [error]) => this.#onUncaught(error));
    for (const method of ["save", "refresh"]) intercept(form.formContext.data, method, (call) => this.#traced(call));
    for (const { api, name } of form.controls.values()) {
      intercept(api, "setFilterXml", (call) => {
        this.#filteredAt.set(name, this.witness.evidence.moment().frames);
        return call();
      });
    }
    process.on("unhandledRejection", this.#onRejection).on("rejectionHandled", this.#onLateCatch);
    process.on("uncaughtException", this.#onException);
  }

  /** Sees what is handled with no `catch` in a script's text, as by `Promise.allSettled` or `window.onerror`. */
  watchWindow(window: DOMWindow): void {
    intercept((window.Promise as PromiseConstructor).prototype, "then", (then, handlers) => {
      handlers[1] = this.guard.watched(handlers[1]);
      return then();
    });
    window.addEventListener("error", ({ error }) => this.guard.see(error));
  }

  stopListening(): void {
    process.off("unhandledRejection", this.#onRejection).off("rejectionHandled", this.#onLateCatch);
    process.off("uncaughtException", this.#onException);
  }

  get count(): number {
    return this.#uncaught.size;
  }

  judgeStep(): void {
    const caught = [...this.#caught.values()];
    // A script often catches an error only to throw one of its own with that message.
    const originOf = (incident: Incident): Incident =>
      this.#caught.get(incident.error) ??
      caught.find(({ error }) => messageOf(incident.error).includes(messageOf(error))) ??
      incident;
    const uncaught = new Set([...this.#uncaught.values()].map(originOf));
    // In their order, since one that is not the script's fault excuses those that follow from it.
    for (const incident of [...new Set([...uncaught, ...caught])].sort((first, second) => first.order - second.order)) {
      if (uncaught.has(incident)) this.#judge(incident, (verdict) => verdict);
      else this.#judgeCaught(incident as Caught);
    }
    if (this.guard.stop) this.#reportStop(this.guard.stop);
    this.#uncaught.clear();
    this.#caught.clear();
  }

  readonly #onUncaught = (error: unknown, key: unknown = error): void => {
    if (isStackOverflow(error)) this.guard.stop ??= { reason: "recursion", error };
    if (this.guard.stop || this.#form?.closed || messageOf(error).startsWith(NO_SUCH_FUNCTION)) return;
    if (this.#uncaught.size < MOST_INCIDENTS) this.#uncaught.set(key, this.#toIncident(error));
  };

  readonly #onRejection = (reason: unknown, promise: Promise<unknown>): void => this.#onUncaught(reason, promise);

  readonly #onException = (error: unknown): void => this.#onUncaught(error);

  readonly #onLateCatch = (promise: Promise<unknown>): void => void this.#uncaught.delete(promise);

  #onCaught(error: Error): void {
    if (this.#form?.closed || this.#caught.has(error) || this.#caught.size >= MOST_INCIDENTS) return;
    if (!isSlip(error) && !(error instanceof Error)) return;
    this.#caught.set(error, { ...this.#toIncident(error), dialogs: this.#form?.dialogs.length ?? 0 });
  }

  #traced(call: () => unknown): unknown {
    const { evidence } = this.witness;
    const { frames } = evidence.moment();
    return (call() as Promise<unknown>).catch((error: unknown) => {
      const lack = evidence.lackBehind(messageOf(error));
      if (lack) this.witness.report(lack, frames());
      this.#rejectedAt.set(error, frames);
      throw error;
    });
  }

  #toIncident(error: unknown): Incident {
    const { step, order } = this.witness.evidence.moment();
    const origin = this.#rejectedAt.get(error) ?? this.#filteredAt.get(GRID_FILTER.exec(messageOf(error))?.[1]);
    const frames = origin?.() ?? this.scripts.framesOf((error as Error | null)?.stack);
    const site = this.guard.thrownAt.get(error) ?? this.guard.lastSite;
    return { error, step, order, frames: frames.length > 0 ? frames : this.#framesAt(site) };
  }

  #framesAt(site: number | undefined): Frame[] {
    return site === undefined ? [] : [this.scripts.sites[site]!];
  }

  #judge(incident: Incident, adjust: (verdict: Verdict) => Verdict): void {
    const { evidence, subject } = this.witness;
    const verdict = new Judge(incident, evidence, subject, this.#form!).verdict();
    if (!verdict) return;
    if (verdict.kind !== "error") evidence.addGap(verdict, () => incident.frames, incident.order);
    this.witness.report(adjust(verdict), incident.frames);
  }

  /** A slip that ends in a dialog has failed in front of the user. One that is passed over may be meant. */
  #judgeCaught(incident: Caught): void {
    const frame = ownFrame(incident.frames);
    if (!frame || incident.frames[0]?.source.isLibraryAt(incident.frames[0].offset)) return;
    const message = messageOf(incident.error);
    const dialogs = this.#form?.dialogs.slice(incident.dialogs) ?? [];
    const shown = [
      ...dialogs.map(({ text }) => text),
      ...[...(this.#form?.notifications.values() ?? [])].map((item) => item.message),
    ];
    const isShown = dialogs[0]?.type === "error" || shown.some((text) => text.includes(message));
    this.#judge(incident, (verdict) => {
      if (verdict.kind !== "error") return verdict;
      const outcome = isShown ? "shows it to the user" : "skips the rest of its work";
      return {
        ...verdict,
        kind: isShown ? "error" : "warning",
        cause: `${verdict.cause === UNCAUGHT ? "" : `${verdict.cause} `}The script catches it, and ${outcome}.`,
      };
    });
  }

  #reportStop(stop: Stop): void {
    const { evidence } = this.witness;
    const problem = stop.reason === "limit" ? STOPPED : RECURSION;
    const frames = stop.reason === "limit" ? this.#framesAt(stop.site) : this.#cycleIn(stop.error);
    const gap = evidence.gaps.find(({ step, verdict }) => step === evidence.step && verdict.kind !== "error");
    const cause = gap ? `It follows from this: ${gap.verdict.problem}` : "The rest of the form was not checked.";
    this.witness.report({ kind: gap?.verdict.kind ?? "error", problem, cause }, frames);
  }

  /** The first of the calls that repeat. Which of them overflows the stack differs from run to run. */
  #cycleIn(error: Error): Frame[] {
    const frames = this.scripts.framesOf(error.stack);
    const repeats = (frame: Frame): boolean =>
      frames.filter(({ source, offset }) => source === frame.source && offset === frame.offset).length > 1;
    const name = ({ source }: Frame): string => source.resource.name;
    return frames
      .filter(repeats)
      .sort((first, second) => name(first).localeCompare(name(second)) || first.offset - second.offset);
  }
}
