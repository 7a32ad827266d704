import { readDate } from "../../odata/dates.js";
import { withGetters } from "../../odata/getters.js";
import { toGuid } from "../../odata/guid.js";
import { checkWhereDepth, isDate, isObject, show } from "../../odata/objects.js";

export type Values = Readonly<Record<string, unknown>>;

/** The attribute type of a column, or "date" for one without a time. It throws for a column that is not there. */
export type TypeFinder = (column: string) => string | undefined;

type Test<Subject> = (subject: Subject) => boolean;

/** Two values are equal just when their keys are. An empty column's is null. */
type Key = string | number | null;

const ORDERS: Record<string, (sign: number) => boolean> = {
  gt: (sign) => sign > 0,
  ge: (sign) => sign >= 0,
  lt: (sign) => sign < 0,
  le: (sign) => sign <= 0,
};
const UNJUDGEABLE = "cannot be judged on a form";
const DAY_OPERATORS: Record<string, string> = { on: "eq", onOrAfter: "ge", onOrBefore: "le" };

/** A `where` as a test of the form's values. Every mistake in it is thrown here, also one in a branch not taken. */
export function readFormWhere(where: unknown, typeOf: TypeFinder, depth = 0): Test<Values> {
  checkWhereDepth(depth);
  if (!isObject(where)) throw new Error(`A where is an object of conditions, not ${show(where)}`);
  const tests = Object.entries(withGetters(where)).flatMap(([name, condition]): Test<Values> | Test<Values>[] => {
    if (name === "not") return not(readFormWhere(condition, typeOf, depth + 1));
    if (name === "and" || name === "or") {
      if (!Array.isArray(condition)) throw new Error(`"${name}" takes an array`);
      const parts = condition.map((part) => readFormWhere(part, typeOf, depth + 1));
      return name === "and" ? parts : (values) => parts.some((part) => part(values));
    }
    const operators = Object.entries(
      isObject(condition) && !("id" in condition) ? withGetters(condition) : { eq: condition },
    );
    if (!operators.length) throw new Error(`${name} has no operator`);
    return operators.map(([operator, operand]) => {
      // Before the name is checked: that of a relationship is no column.
      if (/^(some|none|every)$/.test(operator)) throw new Error(`${name}: "${operator}" ${UNJUDGEABLE}`);
      const test = readOperator(name, typeOf(name), operator, operand);
      return (values) => test(values[name]);
    });
  });
  return (values) => tests.every((test) => test(values));
}

function readOperator(name: string, type: string | undefined, operator: string, operand: unknown): Test<unknown> {
  const refuse = (problem: string): never => {
    throw new Error(`${name}: "${operator}" ${problem}`);
  };
  const also = (other: string, value: unknown, as = type): Test<unknown> => readOperator(name, as, other, value);
  const list = (): unknown[] => (Array.isArray(operand) ? operand : refuse("takes an array"));
  const needs = (types: RegExp): unknown => !type || types.test(type) || refuse(`does not apply to a ${type} column`);
  const key = (value: unknown): Key => keyOf(value, name, type);

  switch (operator) {
    case "ne":
      return not(also("eq", operand));
    case "notIn":
      return not(also("in", operand));
    case "eq":
    case "in": {
      const keys = (operator === "in" ? list() : [operand]).map(key);
      if (keys.some((item) => item !== null)) needs(/^(?!multi|party)/);
      return (value) => keys.includes(key(value));
    }
    case "between": {
      if (list().length !== 2) refuse("takes two values");
      const [from, to] = [also("ge", list()[0]), also("le", list()[1])];
      return (value) => from(value) && to(value);
    }
    case "gt":
    case "ge":
    case "lt":
    case "le": {
      needs(/^(?!multi|party|lookup)/);
      const limit = key(operand) ?? refuse("takes a value");
      return (value) => key(value) !== null && ORDERS[operator]!(compare(key(value)!, limit));
    }
    case "containValues": {
      needs(/^multi/);
      const isWanted = also("in", list(), "optionset");
      return (value) => [value].flat().some(isWanted);
    }
    case "contains":
    case "startsWith":
    case "endsWith": {
      needs(/string|memo/);
      const text = typeof operand === "string" ? operand.toLowerCase() : refuse("takes text");
      const method = operator === "contains" ? "includes" : operator;
      // SQL's LIKE matches a value with or without the spaces at its end.
      return (value) => !!value && [String(value).toLowerCase(), key(value)].some((is) => String(is)[method](text));
    }
    case "on":
    case "onOrAfter":
    case "onOrBefore":
      needs(/^date/);
      return also(DAY_OPERATORS[operator]!, operand, "date");
  }
  return refuse(UNJUDGEABLE);
}

/** Dataverse compares text without its case or the spaces at its end, and takes empty text for null. */
function keyOf(value: unknown, name: string, type: string | undefined): Key {
  const [item = null] = Array.isArray(value) ? value : [value];
  if (Array.isArray(value) && value.length && type && !/^(lookup|multi|party)/.test(type)) {
    throw new Error(`${name} cannot be compared with a list. Use "in"`);
  }
  if (value === undefined) throw new Error(`${name} is undefined in a where. Use null for an empty column`);
  if (item === null || item === "") return null;
  // Of a list, and where the type is not known, all that can be told is that there is a value.
  if (!type || /^(multi|party)/.test(type)) return 0;
  if (type === "lookup") return toGuid(isObject(item) ? item.id : item, name);
  if (/string|memo/.test(type) && typeof item !== "object") return String(item).replace(/ +$/, "").toLowerCase();

  const key = type.startsWith("date") ? timeOf(item, type) : typeof item === "boolean" ? Number(item) : item;
  if (!Number.isFinite(key)) throw new Error(`${name} cannot be compared with ${show(value)}`);
  return key as number;
}

export function timeOf(value: unknown, type: string): number | false {
  const isDay = type === "date";
  const date = typeof value === "string" ? readDate(value, isDay || value.length <= 10 ? "day" : "instant") : value;
  return isDate(date) && (isDay ? new Date(date).setHours(0, 0, 0, 0) : date.getTime());
}

function compare(left: string | number, right: string | number): number {
  return typeof left === "string" ? left.localeCompare(right as string, "en") : left - (right as number);
}

function not<Subject>(test: Test<Subject>): Test<Subject> {
  return (subject) => !test(subject);
}
