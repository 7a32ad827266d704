import type { HandlerDefinition } from "../../files/form-definition.js";
import type { FormAssumptions } from "../assumptions.js";
import { describe } from "../refusals.js";

export type ScriptFunction = (...parameters: unknown[]) => unknown;

const MAX_HANDLERS = 50;

/** The handlers of one event. Those from the designer run first, and code cannot remove them. */
export class HandlerList {
  readonly registered: HandlerDefinition[] = [];
  #added: ScriptFunction[] = [];

  constructor(
    readonly name: string,
    private readonly assume: FormAssumptions,
  ) {}

  readonly add = (handler: unknown): void => {
    if (typeof handler !== "function") {
      throw new TypeError(`A handler of ${this.name} must be a function, not ${describe(handler)}.`);
    }
    if (this.assume.mergeDuplicateHandlers && this.has(handler)) return;
    if (this.registered.length + this.#added.length >= MAX_HANDLERS) {
      throw new Error(`${this.name} already has ${MAX_HANDLERS} handlers, which is the platform's limit.`);
    }
    this.#added.push(handler as ScriptFunction);
  };

  readonly remove = (handler: unknown): void => {
    this.#added = this.#added.filter((added) => added !== handler);
  };

  has(handler: unknown): boolean {
    return this.#added.includes(handler as ScriptFunction);
  }

  /** A copy, so that a handler may add and remove others while the event runs. */
  list(): (HandlerDefinition | ScriptFunction)[] {
    return [...this.registered, ...this.#added];
  }
}
