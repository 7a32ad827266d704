import { types } from "node:util";

/** Of the processor, for one step, so that a busy machine stops no script that a quiet one lets finish. */
const TIME_LIMIT = 3000;
const MEMORY_LIMIT = 512 * 1024 * 1024;
const LONGEST_STRIDE = 1024;
const MEASURE_INTERVAL = 5;
/** How often the functions of an endless chain of promises are called at the least. */
const MANY_CALLS = 50;

const realNow = performance.now.bind(performance);

export type Stop = { reason: "limit"; site: number | undefined } | { reason: "recursion"; error: Error };

export function isStackOverflow(error: unknown): error is Error {
  return types.isNativeError(error) && error.message === "Maximum call stack size exceeded";
}

export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** What probed scripts call. Once it has stopped them each call throws, so no `catch` can keep one going. */
export class Guard {
  stop: Stop | undefined;
  lastSite: number | undefined;
  /** Where each thing was thrown that has no stack. */
  readonly thrownAt = new Map<unknown, number>();
  readonly #signal = new Error("Stopped");
  /** The running loops with the time of their start, the outermost first. */
  #loops: { site: number; since: number }[] = [];
  /** In the order of their first passing. */
  readonly #passes = new Map<number, number>();
  #start = { time: 0, processor: 0, memory: 0 };
  #lookedAt = 0;
  #measuredAt = 0;
  #stride = 1;
  #untilLook = 1;

  constructor(private readonly onHandled: (error: Error) => void) {}

  beginStep(): void {
    this.#start = { time: realNow(), processor: processorTime(), memory: process.memoryUsage.rss() };
    this.#lookedAt = this.#start.time;
    this.#stride = this.#untilLook = 1;
    this.#passes.clear();
  }

  /** Does work of the check's own, whose time and memory are not the script's. */
  uncounted<Result>(work: () => Result): Result {
    const [processor, memory] = [processorTime(), process.memoryUsage.rss()];
    const result = work();
    this.#start.processor += processorTime() - processor;
    this.#start.memory += process.memoryUsage.rss() - memory;
    return result;
  }

  pass(site: number, value?: unknown): void {
    if (typeof value === "object") this.see(value);
    if (this.lastSite !== site) this.#passes.set(site, (this.#passes.get(site) ?? 0) + 1);
    this.lastSite = site;
    if (--this.#untilLook === 0) this.#look(site);
    if (this.stop) throw this.#signal;
  }

  enter(site: number): void {
    this.#loops.push({ site, since: this.#lookedAt });
    this.#stride = this.#untilLook = Math.min(this.#stride, this.#untilLook, LONGEST_STRIDE / 64);
  }

  leave(site: number): void {
    const index = this.#loops.findLastIndex((loop) => loop.site === site);
    if (index >= 0) this.#loops.splice(index, 1);
  }

  raise(site: number, value: unknown): unknown {
    this.thrownAt.set(value, site);
    return value;
  }

  /** A rejection's handler that first shows the guard what it is given. */
  watched(handler: unknown): unknown {
    if (typeof handler !== "function") return handler;
    const see = (error: unknown): void => this.see(error);
    return function (this: unknown, ...values: unknown[]): unknown {
      see(values[0]);
      return Reflect.apply(handler, this, values);
    };
  }

  /** For what a script may be handling. */
  see(error: unknown): void {
    if (!types.isNativeError(error)) return;
    if (isStackOverflow(error)) this.stop ??= { reason: "recursion", error };
    else if (!this.stop) this.onHandled(error);
  }

  /** Reading a clock costs more than a tight loop's round, so it is read less often while rounds are quick. */
  #look(site: number): void {
    const now = realNow();
    this.#stride = this.#untilLook = now - this.#lookedAt < 1 ? Math.min(this.#stride * 2, LONGEST_STRIDE) : 1;
    this.#lookedAt = now;
    if (now - this.#measuredAt < MEASURE_INTERVAL) return;
    this.#measuredAt = now;
    const { processor, memory } = this.#start;
    if (processorTime() - processor > TIME_LIMIT || process.memoryUsage.rss() - memory > MEMORY_LIMIT)
      this.stop ??= { reason: "limit", site: this.#culprit(now) ?? site };
  }

  /** The innermost loop that has run for much of the step, or else the first function that keeps being called. */
  #culprit(now: number): number | undefined {
    const lasting = this.#loops.findLast(({ since }) => now - since > (now - this.#start.time) / 3);
    return lasting?.site ?? [...this.#passes].find(([, count]) => count > MANY_CALLS)?.[0];
  }
}
