import type { DOMWindow } from "jsdom";

const FRAME_TIME = 16;
/** A browser's least delay for a timer that repeats, or that another has set. */
const LEAST_INTERVAL = 4;

/** The timers of a form's windows. They follow a test's fake clock, and never keep its process alive. */
export class Timers {
  readonly #running = new Map<number, ReturnType<typeof setTimeout>>();
  #lastId = 0;
  #isInTimer = false;

  constructor(private readonly report: (error: unknown) => void) {}

  install(window: DOMWindow): void {
    const toTask = (handler: unknown, values: unknown[]) => (): unknown =>
      typeof handler === "function" ? Reflect.apply(handler, window, values) : window.eval(String(handler));
    const clear = (id: number): void => this.#clear(id);
    Object.assign(window, {
      setTimeout: (handler: unknown, delay: unknown, ...values: unknown[]) =>
        this.#start(toTask(handler, values), delay),
      setInterval: (handler: unknown, delay: unknown, ...values: unknown[]) =>
        this.#start(toTask(handler, values), delay, true),
      requestAnimationFrame: (handler: unknown) => this.#start(toTask(handler, [window.performance.now()]), FRAME_TIME),
      clearTimeout: clear,
      clearInterval: clear,
      cancelAnimationFrame: clear,
    });
  }

  stop(): void {
    for (const id of this.#running.keys()) this.#clear(id);
  }

  #start(task: () => unknown, delay: unknown, repeats = false): number {
    const id = ++this.#lastId;
    const milliseconds = Math.max(Number(delay) || 0, repeats || this.#isInTimer ? LEAST_INTERVAL : 0);
    const timer = (repeats ? setInterval : setTimeout)(() => {
      if (!repeats) this.#running.delete(id);
      this.#run(task);
    }, milliseconds);
    // Under a DOM test environment a timer is a number.
    timer.unref?.();
    this.#running.set(id, timer);
    return id;
  }

  #run(task: () => unknown): void {
    this.#isInTimer = true;
    try {
      const result = task() as PromiseLike<unknown> | undefined;
      if (typeof result?.then === "function") result.then(undefined, this.report);
    } catch (error) {
      this.report(error);
    } finally {
      this.#isInTimer = false;
    }
  }

  #clear(id: number): void {
    clearTimeout(this.#running.get(id));
    this.#running.delete(id);
  }
}
