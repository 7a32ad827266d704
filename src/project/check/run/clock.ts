import { type Clock, install } from "@sinonjs/fake-timers";

/** A Wednesday, a year after the made-up rows' dates. */
const START = Date.UTC(2025, 0, 15, 12);
/** Longer than the platform waits for a handler. */
const PATIENCE = 15_000;
const MOST_TIMERS = 100;

/** The same numbers on every run: a multiplicative generator, with the constants of Park and Miller. */
export function seededRandom(): () => number {
  let state = 20_250_115;
  return () => (state = (state * 48_271) % 0x7fffffff) / 0x7fffffff;
}

/** Time that passes only when a step waits for it, in place of this process's own. */
export class FakeTime {
  readonly #clock: Clock = install({
    now: START,
    toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"],
  });
  #readings = 0;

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
  }
}
