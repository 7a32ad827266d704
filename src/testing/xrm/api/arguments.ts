import type { ColumnFacts } from "../model/column-facts.js";
import type { FormState } from "../model/form-state.js";
import type { HandlerList } from "../model/handler-list.js";
import { checkValue, type FormValue } from "../model/values.js";
import { messageOf, requireBoolean, requireOneOf, requireText } from "../refusals.js";

/** The platform checks few arguments, and old scripts lean on that. `loosely` gives what it makes of a wrong one. */
export function tolerate<Value>(form: FormState, strictly: () => Value, loosely: () => Value): Value {
  try {
    return strictly();
  } catch (error) {
    if (!form.assume.looseArguments) throw error;
    const value = loosely();
    form.warn(messageOf(error));
    return value;
  }
}

export function flagOf(form: FormState, call: string, value: unknown): boolean {
  return tolerate(form, () => requireBoolean(call, value), () => Boolean(value));
}

export function textOf(form: FormState, call: string, value: unknown): string {
  return tolerate(form, () => requireText(call, value), () => String(value ?? ""));
}

/** Undefined for a word that is tolerated and means nothing. */
export function oneOf<const Word extends string>(
  form: FormState,
  call: string,
  value: unknown,
  words: readonly Word[],
): Word | undefined {
  const inAnyCase = (): Word | undefined => words.find((word) => word.toLowerCase() === String(value).toLowerCase());
  return tolerate(form, () => requireOneOf(call, value, words), inAnyCase);
}

/** An `addOn…` method. Scripts often pass it the result of their function in place of the function. */
export function adding(form: FormState, event: HandlerList): (handler: unknown) => void {
  return (handler) => {
    if (typeof handler === "function") event.add(handler);
    else tolerate(form, () => event.add(handler), () => undefined);
  };
}

/** What `setValue` stores. A value of another type altogether fails on the platform too. */
export function valueOf(form: FormState, facts: ColumnFacts, value: unknown): FormValue {
  const unchecked = { ...facts, options: undefined, targets: undefined, definition: undefined };
  return tolerate(form, () => checkValue(facts, value), () => checkValue(unchecked, convert(facts, value)));
}

function convert({ type }: ColumnFacts, value: unknown): unknown {
  if (type === "boolean" && (value === 0 || value === 1)) return value === 1;
  if (type === "choice" && typeof value === "string" && /^\d+$/.test(value)) return Number(value);
  if (type === "lookup" && Array.isArray(value)) return value.slice(0, 1);
  if (Number.isNaN(value)) return null;
  return type === "integer" && typeof value === "number" ? Math.round(value) : value;
}
