import { type Clock, install } from "@sinonjs/fake-timers";

/** A Wednesday, a year after the made-up rows' dates. */
const START = Date.UTC(2025, 0, 15, 12);
/** Longer than the platform waits for a handler. */
const PATIENCE = 15_000;
const MOST_TIMERS = 100;

/** Node's own runs on the machine's clock, whatever `setTimeout` is. */
function timeoutSignal(milliseconds: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new DOMException("signal timed out", "TimeoutError")), milliseconds);
  return controller.signal;
}

/** Time that passes only when a step waits for it, in place of this process's own. */
export class FakeTime {
  readonly #clock: Clock = install({
    now: START,
    toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"],
  });
  readonly #realTimeoutSignal = AbortSignal.timeout;
  #readings = 0;

  constructor() {
    AbortSignal.timeout = timeoutSignal;
  }

  /** Each reading takes a moment, so that a script which waits by watching the clock gets to its end. */
  readonly now = (): number => this.#clock.now + Math.floor(++this.#readings / 10);

  /** Runs timers until a user's patience is over, and then as long as `isBusy`. Polling never ends, and is no fault. */
  async pass(settle: () => Promise<void>, isBusy: () => boolean): Promise<void> {
    const clock = this.#clock;
    let isOver = false;
    const limit = clock.setTimeout(() => (isOver = true), PATIENCE);
    await settle();
    for (let count = 0; !isOver && clock.countTimers() > 1 && count < MOST_TIMERS; count++) {
      clock.next();
      await settle();
    }
    if (isBusy()) await clock.tickAsync(PATIENCE).then(settle);
    clock.clearTimeout(limit);
  }

  restore(): void {
    this.#clock.uninstall();
    AbortSignal.timeout = this.#realTimeoutSignal;
  }
}
