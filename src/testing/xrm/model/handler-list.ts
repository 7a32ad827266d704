import type { HandlerDefinition } from "../../../solution/door.js";
import type { FormAssumptions } from "../assumptions.js";
import { describe } from "../refusals.js";

export type ScriptFunction = (...parameters: unknown[]) => unknown;

const MAX_HANDLERS = 50;
const MAX_NESTING = 30;

/** The handlers of one event. Those from the designer run first, and code cannot remove them. */
export class HandlerList {
  readonly registered: HandlerDefinition[] = [];
  #added: ScriptFunction[] = [];
  #nesting = 0;
  #runaway = false;

  constructor(
    readonly name: string,
    private readonly assume: FormAssumptions,
  ) {}

  readonly add = (handler: unknown): void => {
    if (typeof handler !== "function") {
      throw new TypeError(`A handler of ${this.name} must be a function, not ${describe(handler)}.`);
    }
    if (this.assume.mergeDuplicateHandlers && this.has(handler)) return;
    if (this.size >= MAX_HANDLERS) {
      throw new Error(`${this.name} already has ${MAX_HANDLERS} handlers, which is the platform's limit.`);
    }
    this.#added.push(handler as ScriptFunction);
  };

  readonly remove = (handler: unknown): void => {
    this.#added = this.#added.filter((added) => added !== handler);
  };

  get size(): number {
    return this.registered.length + this.#added.length;
  }

  has(handler: unknown): boolean {
    return this.#added.includes(handler as ScriptFunction);
  }

  /**
   * The handlers for one run of the event; one may add and remove others meanwhile. An event that keeps raising
   * itself would hang the platform's page, and here is stopped and reported.
   */
  *run(report: (error: Error) => void): Generator<[index: number, handler: HandlerDefinition | ScriptFunction]> {
    if (++this.#nesting > MAX_NESTING && !this.#runaway) {
      this.#runaway = true;
      report(new Error(`${this.name} keeps raising itself, and was stopped after ${MAX_NESTING} rounds.`));
    }
    try {
      for (const entry of [...this.registered, ...this.#added].entries()) if (!this.#runaway) yield entry;
    } finally {
      if (--this.#nesting === 0) this.#runaway = false;
    }
  }
}
