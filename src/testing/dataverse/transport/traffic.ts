import { nextTurn } from "../next-turn.js";

/** Counts the requests that are under way, so that a form can wait for its scripts without sleeping. */
export class Traffic {
  inFlight = 0;
  held = 0;
  #changes = 0;
  #waiting: (() => void)[] = [];

  async track<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#add(1);
    try {
      return await work();
    } finally {
      this.#add(-1);
    }
  }

  /** Inside `track`: the request waits for the test, so nothing should wait for the request. */
  async whileHeld(released: Promise<void>): Promise<void> {
    this.held++;
    this.#add(-1);
    try {
      await released;
    } finally {
      this.held--;
      this.#add(1);
    }
  }

  async idle(): Promise<void> {
    let seen: number;
    do {
      while (this.inFlight > 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
      seen = this.#changes;
      await nextTurn();
    } while (this.#changes !== seen);
  }

  #add(count: number): void {
    this.inFlight += count;
    this.#changes++;
    if (this.inFlight === 0) for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
