import type { Trail } from "../change-trail.js";
import type { Platform } from "../platform-rows.js";
import type { Aspect, RuleDefinition } from "./read-rules.js";

/** The stored row has arrived: rules set states, and no value. */
export const LOAD = 0;
/** A new row is being filled in: rules set the columns that came empty. */
export const FILL = 1;
/** The user or a script changed something: rules set and clear values. */
export const EDIT = 2;

/** Why a rule runs. */
export interface Cause {
  readonly kind: typeof LOAD | typeof FILL | typeof EDIT;
  /** The columns that have changed one another so far, in order. */
  readonly chain: readonly string[];
  /** What led to the first of them, if a lookup filter set that. */
  readonly trail?: Trail;
  /** The form's `clock` when it came about. */
  readonly time: number;
  /** The form went back to the stored row. Only a load event that follows tells a refresh from the user's own undoing. */
  readonly mayBeRefresh?: boolean;
}

export interface Rule extends RuleDefinition {
  /** Of its notifications. */
  readonly id: string;
  /** The global `Xrm` when it was made, which a test lends only for so long. */
  readonly platform: Platform | undefined;
  /** What it reads: columns, and the other inputs that `readers` lists. */
  inputs: Set<string>;
  /** What it has yet to answer to. */
  cause?: Cause;
  /** Ends its pending run. */
  cancel?: () => void;
  /** What its last successful run gave. The property is missing until then. */
  result?: unknown;
  /** Whether its column was hidden when it last ran. */
  wasHidden?: boolean;
  /** The error or notice that it shows. */
  text?: string;
  /** Why its last run failed. */
  failure?: string;
  /** The cause for which its failure has already stopped a save. */
  excused?: Cause;
}

export interface WatchedColumn {
  readonly name: string;
  readonly attribute: Xrm.Attributes.Attribute;
  /** The `identity` of the value that the rules know of. */
  seen: string;
  /** The value that it last had while it was not dirty. */
  stored?: unknown;
  /** Its latest change. */
  change?: Cause;
  /** When the user or a script last gave it a value of their own. */
  enteredAt: number;
  /** The rules that hide it, each with the names of the controls that it covers. */
  readonly hiders: Map<Rule, string[]>;
  isHidden?: boolean;
  /** What each `options` rule offers. */
  readonly offers: Map<Rule, number[]>;
}

/** One property of one part of the form, such as a tab's visibility. */
export interface PartState<Value> {
  readonly wishes: Map<unknown, Value>;
  /** What it would be without any of them. */
  base?: Value;
  /** What they last came to, as JSON. */
  outcome?: string;
}

/** All the rules of one form, whichever call and whichever copy of the library they came from. */
export interface RuledForm {
  readonly formContext: Xrm.FormContext;
  readonly rules: Set<Rule>;
  readonly columns: Map<string, WatchedColumn>;
  /** By input, so that a change costs nothing for the rules that do not read it. */
  readonly readers: Map<string, Set<Rule>>;
  /** The rules that are to run, by turn. */
  readonly queue: readonly Set<Rule>[];
  /** The async rules that have not answered, each with the end of its run. */
  readonly pending: Map<Rule, Promise<void>>;
  /** The rules that would empty a column, once the values that are on their way have come. */
  readonly postponed: Set<Rule>;
  readonly states: Map<string, PartState<unknown>>;
  /** Counts changes. */
  clock: number;
  formType: number;
  isUpdating?: boolean;
  /** Why a rule is setting a value, while one is. */
  cause?: Cause;
}

// Inputs that are no columns, under names that no column can have.
export const IS_NEW = "is new";
export const IS_READ_ONLY = "is read-only";
/** Whether the column is hidden, and which options it offers. */
export const stateInput = (column: string): string => `state of ${column}`;

/** Values come first and clearing last, so that nothing is shown or emptied for a state that is about to pass. */
const TURNS: Partial<Record<Aspect, number>> = { default: 0, value: 1, visible: 2, clearWhenHidden: 4, limit: 4 };
const OTHER_TURN = 3;

export function createRuledForm(formContext: Xrm.FormContext): RuledForm {
  return {
    formContext,
    rules: new Set(),
    columns: new Map(),
    readers: new Map(),
    queue: [0, 1, 2, 3, 4].map(() => new Set()),
    pending: new Map(),
    postponed: new Set(),
    states: new Map(),
    clock: 0,
    formType: formContext.ui.getFormType(),
  };
}

export function causeNow(form: RuledForm, kind: Cause["kind"]): Cause {
  return { kind, chain: [], time: form.clock };
}

/** A rule that has several causes answers to the one that asks most of it. */
export function addCause(rule: Rule, cause: Cause): void {
  if (cause.kind >= (rule.cause?.kind ?? LOAD)) rule.cause = cause;
}

export function queueRule(form: RuledForm, rule: Rule, cause: Cause): void {
  addCause(rule, cause);
  form.queue[TURNS[rule.aspect] ?? OTHER_TURN]!.add(rule);
}

export function queueReaders(form: RuledForm, input: string, cause: Cause): void {
  for (const rule of form.readers.get(input) ?? []) queueRule(form, rule, cause);
}

export function addInput({ readers }: RuledForm, rule: Rule, input: string): void {
  rule.inputs.add(input);
  readers.set(input, (readers.get(input) ?? new Set<Rule>()).add(rule));
}

/** Forgets the inputs that are not among `kept`. */
export function keepInputs({ readers }: RuledForm, rule: Rule, kept: Set<string>): void {
  for (const input of rule.inputs) if (!kept.has(input)) readers.get(input)!.delete(rule);
  rule.inputs = kept;
}
