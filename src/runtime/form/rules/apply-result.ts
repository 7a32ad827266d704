import { isEmpty, isObject, show } from "../../odata/objects.js";
import { isLocked, isReadOnly } from "../form-type.js";
import { identity } from "../values.js";
import { isBlank, writeValue } from "./changes.js";
import { setDisability, setOptions, setRequirement, setText, setVisibility, showText } from "./part-states.js";
import { causeNow, EDIT, LOAD, FILL, type Cause, type Rule, type RuledForm, type WatchedColumn } from "./ruled-form.js";

/** In place of a result: the rule has been disposed of. */
export const GIVE_BACK = Symbol();

/** Makes the form agree with what a rule has worked out. */
export function applyResult(form: RuledForm, rule: Rule, result: unknown, cause: Cause): void {
  const column = form.columns.get(rule.name)!;
  const unlessGivenBack = <Wish>(wish: Wish): Wish | undefined => (result === GIVE_BACK ? undefined : wish);
  const given = unlessGivenBack(result);

  switch (rule.aspect) {
    case "visible":
      return setVisibility(form, rule, unlessGivenBack(Boolean(result)), cause);
    case "required": {
      const level = result === "recommended" || result === "none" ? result : result ? "required" : "none";
      return setRequirement(form, column, rule, unlessGivenBack(level));
    }
    case "disabled":
      // The whole form's rule enables nothing. And `setDisabled(false)` would unlock a row that is inactive.
      if (rule.kind === "form") return setDisability(form, rule, given ? true : undefined);
      return setDisability(form, rule, unlessGivenBack(Boolean(result) || isLocked(form.formType)));
    case "options":
      if (!isEmpty(given) && !Array.isArray(given)) throw new Error(`options must be a list, not ${show(given)}`);
      return setOptions(form, rule, given ? [...new Set(given as number[])] : undefined, cause);
    case "error":
    case "notice":
      if (given && typeof given !== "string") throw new Error(`${rule.aspect} must be text, not ${show(given)}`);
      return setText(form, rule, (given as string) || undefined);
  }
  if (given === undefined || isReadOnly(form.formType)) return;
  const value = nextValue(form, rule, column, result, cause);
  if (value !== undefined) writeValue(form, column, value, cause);
}

/** Gives controls that have just appeared the states that are already worked out. No rule runs for that. */
export function applyStatesAgain(form: RuledForm): void {
  for (const rule of form.rules) {
    if (rule.aspect === "error") showText(form, rule);
    else if ("result" in rule && /visible|disabled|options/.test(rule.aspect)) {
      applyResult(form, rule, rule.result, causeNow(form, LOAD));
    }
  }
}

/** What a rule that changes values puts in its column, or undefined to leave that alone. */
function nextValue(form: RuledForm, rule: Rule, column: WatchedColumn, result: unknown, cause: Cause): unknown {
  // On a new row, rules finish among themselves what came empty, and keep what was filled in beforehand.
  const mayChange = cause.kind === EDIT || (cause.kind === FILL && (isUnset(column) || column.change?.kind === FILL));

  if (rule.aspect === "clearWhenHidden") {
    const mustClear = result && cause.kind === EDIT && column.isHidden && !rule.wasHidden;
    if (mustClear && postpone(form, rule, cause)) return undefined;
    rule.wasHidden = column.isHidden;
    return mustClear ? null : undefined;
  }
  if (!mayChange) return undefined;
  if (rule.aspect === "limit") return valueWithinOptions(form, rule, column, cause);

  if (column.enteredAt > cause.time || (rule.aspect === "default" && (column.enteredAt || !isUnset(column))))
    return undefined;
  // Having nothing to fill in does not take away a default.
  if (result === null && cause.kind === FILL && !rule.result) return undefined;
  refuseCycle(column, result, cause);
  return result;
}

/** A yes/no column is never empty: it comes with the table's default. */
function isUnset(column: WatchedColumn): boolean {
  const attribute = column.attribute as Xrm.Attributes.BooleanAttribute;
  if (isBlank(column)) return true;
  if (attribute.getAttributeType() !== "boolean" || column.change) return false;
  return attribute.getValue() === Boolean(attribute.getInitialValue());
}

/** Nothing is emptied while the same change has a value on its way, which may show or offer it again. */
function postpone(form: RuledForm, rule: Rule, cause: Cause): boolean {
  const isOnItsWay = (other: Rule): boolean => other.aspect === "value" && other.cause?.chain[0] === cause.chain[0];
  if (![...form.pending.keys()].some(isOnItsWay)) return false;
  rule.cause = cause;
  form.postponed.add(rule);
  return true;
}

function valueWithinOptions(form: RuledForm, rule: Rule, column: WatchedColumn, cause: Cause): unknown {
  if ([...form.pending.keys()].some(({ name, aspect }) => name === column.name && aspect === "options")) {
    // The options on show are about to be replaced, and their successors decide.
    rule.cause = cause;
    return undefined;
  }
  const value: unknown = column.attribute.getValue();
  const isOffered = (item: unknown): boolean => [...column.offers.values()].every((all) => all.includes(Number(item)));
  if (value === null || [value].flat().every(isOffered) || postpone(form, rule, cause)) return undefined;
  return Array.isArray(value) ? value.filter(isOffered) : null;
}

/** Rules that agree come to rest, and a rule may tidy its own column once. Any other return would go on for ever. */
function refuseCycle({ name, seen }: WatchedColumn, value: unknown, { chain }: Cause): void {
  const start = chain.slice(0, -1).indexOf(name);
  if (start < 0 || identity(isObject(value) ? [value] : value === "" ? null : value) === seen) return;
  throw new Error(`The rules form a cycle: ${[...chain.slice(start), name].join(" → ")}`);
}
