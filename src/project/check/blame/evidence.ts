import type { Verdict } from "../finding.js";
import type { Frame } from "./frame.js";

const MOST_CLUES = 2000;

interface Moment {
  /** Both count up through a visit. */
  step: number;
  order: number;
  frames(): Frame[];
}

/** Something that went otherwise than on the platform, so that a failure after it may not be the script's. */
export interface Gap extends Moment {
  verdict: Verdict;
}

/** Null or undefined that a script was given. */
export interface Clue extends Moment {
  value: null | undefined;
  /** Whether a script would read that property of what it had hoped for. */
  fits(property: string): boolean;
  /** The member that gave it, if only a failure on that very member can follow from it. */
  member?: string;
  /** What to report if the script fails on it. */
  verdict(): Verdict;
  /** Whether the script gets the same on the platform whatever went before, as for a control that is not there. */
  isCertain?: boolean;
}

/** What a visit has seen that can explain a failure. */
export class Evidence {
  step = 0;
  readonly gaps: Gap[] = [];
  readonly clues: Clue[] = [];
  /** The messages of errors that have been dealt with where they arose. */
  readonly explained = new Set<string>();
  /** Why requests of the form itself failed, by their messages, where the kit or the project is the reason. */
  readonly lacks = new Map<string, Verdict>();
  #order = 0;

  constructor(private readonly framesOf: (stack: unknown) => Frame[]) {}

  /** Now, at the script's call that is running. A stack is read only if it is needed. */
  moment(fallback?: () => Frame[]): Moment {
    const trace = new Error();
    const frames = (): Frame[] => {
      const own = this.framesOf(trace.stack);
      return own.length > 0 ? own : (fallback?.() ?? []);
    };
    return { step: this.step, order: ++this.#order, frames };
  }

  /** `order` is for one that is recognised only after it has happened. */
  addGap(verdict: Verdict, frames: () => Frame[] = this.moment().frames, order = ++this.#order): void {
    keep(this.gaps, { step: this.step, order, frames, verdict });
    this.gaps.sort((first, second) => first.order - second.order);
  }

  addClue(clue: Omit<Clue, keyof Moment>): void {
    keep(this.clues, { ...this.moment(), ...clue });
  }

  lackBehind(message: string): Verdict | undefined {
    return [...this.lacks].find(([known]) => message.includes(known))?.[1];
  }

  explain(message: string): void {
    if (message) this.explained.add(message);
  }
}

function keep<Item>(list: Item[], item: Item): void {
  if (list.push(item) > MOST_CLUES) list.splice(0, MOST_CLUES / 2);
}
