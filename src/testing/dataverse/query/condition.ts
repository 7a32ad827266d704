import { badRequest, invalidArgument, notSimulated } from "../errors.js";
import type { Column, Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { MINUTE, readDateText, storedDate, wallClockOf } from "../store/dates.js";
import { readBracedGuid, type Value } from "../store/values.js";
import { type Comparable, comparable, compare, type Kind, kindOf } from "./comparison.js";
import { dateRange } from "./date-range.js";
import type { Field, Predicate } from "./field.js";
import { relatives } from "./hierarchy.js";
import { likeMatcher } from "./like.js";

/** One test of a column. OData filters are put in FetchXML's terms, so that both treat empty columns alike. */
export interface Condition {
  readonly field: Field;
  readonly operator: string;
  readonly operands: readonly string[];
  /** Whether an OData `not` applies to it. */
  readonly negated?: boolean;
}

type Test = (value: Value) => boolean;

const ENGLISH = 1033;

const OPPOSITES = new Map([
  ["ne", "eq"],
  ["neq", "eq"],
  ["not-null", "null"],
  ["not-like", "like"],
  ["not-begin-with", "begins-with"],
  ["not-end-with", "ends-with"],
  ["not-in", "in"],
  ["not-between", "between"],
  ["not-contain-values", "contain-values"],
  ["not-on", "on"],
  ["not-under", "under"],
  ["ne-userid", "eq-userid"],
  ["ne-businessid", "eq-businessid"],
]);

export const COMPARISONS: ReadonlyMap<string, (order: number) => boolean> = new Map([
  ["eq", (order: number) => order === 0],
  ["ne", (order) => order !== 0],
  ["neq", (order) => order !== 0],
  ["gt", (order) => order > 0],
  ["ge", (order) => order >= 0],
  ["lt", (order) => order < 0],
  ["le", (order) => order <= 0],
]);

export function compileCondition(org: Organisation, condition: Condition): Predicate {
  const { field } = condition;
  const operator = OPPOSITES.get(condition.operator) ?? condition.operator;
  const negated = OPPOSITES.has(condition.operator) !== (condition.negated ?? false);
  if (operator === "null") return (scope) => (field.read(scope) === undefined) !== negated;

  const test = compileTest(org, { ...condition, operator });
  const { notEqualKeepsNull, negatedOperatorsKeepNull } = org.assume;
  const keepsNull = negated && (operator.startsWith("eq") ? notEqualKeepsNull : negatedOperatorsKeepNull);
  return (scope) => {
    const value = field.read(scope);
    return value === undefined ? keepsNull : test(value) !== negated;
  };
}

/** As in SQL, a row with either column empty matches no comparison. */
export function compareFields(left: Field, operator: string, right: Field, negated = false): Predicate {
  const kind = kindOf(left.column);
  const holds = COMPARISONS.get(operator);
  if (!holds) throw invalidArgument(`The operator '${operator}' cannot compare two columns.`);
  if (kind !== kindOf(right.column)) {
    throw badRequest(`The columns '${left.column.name}' and '${right.column.name}' are not of the same type.`);
  }
  return (scope) => {
    const [one, other] = [left.read(scope), right.read(scope)];
    if (one === undefined || other === undefined) return false;
    return holds(compare(kind, comparable(one), comparable(other))) !== negated;
  };
}

function compileTest(org: Organisation, condition: Condition): Test {
  const { field, operator, operands } = condition;
  const { column } = field;
  const kind = kindOf(column);
  const text = (count: number): readonly string[] => {
    if (count === Infinity ? operands.length > 0 : operands.length === count) return operands;
    const expected = count === Infinity ? "at least 1" : count;
    throw invalidArgument(
      `The operator '${operator}' on '${column.name}' takes ${expected} value(s), not ${operands.length}.`,
    );
  };
  const values = (count: number): Comparable[] => text(count).map((operand) => readOperand(org, field, operand));
  const needs = (expected: Kind | "choices"): void => {
    if (expected === (column.type === "choices" ? "choices" : kind)) return;
    throw invalidArgument(
      `The operator '${operator}' is not valid for '${column.name}', of type ${column.attributeType}.`,
    );
  };
  const among = (list: Iterable<Comparable>): Test => {
    const set = new Set(list);
    return (value) => set.has(comparable(value));
  };
  const amongIds = (ids: Iterable<string>): Test => (needs("guid"), among(ids));

  switch (operator) {
    case "eq":
      return among(values(1));
    case "in":
      return among(values(Infinity));
    case "gt":
    case "ge":
    case "lt":
    case "le": {
      const [[limit = 0], holds] = [values(1), COMPARISONS.get(operator)];
      return (value) => holds?.(compare(kind, comparable(value), limit)) === true;
    }
    case "between": {
      const [low = 0, high = 0] = values(2);
      return (value) => compare(kind, comparable(value), low) >= 0 && compare(kind, comparable(value), high) <= 0;
    }
    case "like":
    case "begins-with":
    case "ends-with": {
      needs("text");
      const [pattern] = text(1);
      const matches = likeMatcher(
        `${operator === "ends-with" ? "%" : ""}${pattern}${operator === "begins-with" ? "%" : ""}`,
      );
      return (value) => matches(String(value));
    }
    case "contain-values": {
      needs("choices");
      const wanted = values(Infinity).map(Number);
      return (value) => wanted.some((choice) => (value as readonly number[]).includes(choice));
    }
    case "eq-userid":
      return amongIds([org.caller.id]);
    case "eq-businessid":
      return amongIds([org.caller.businessUnitId]);
    case "eq-userteams":
      return amongIds(teamsOf(org));
    case "eq-useroruserteams":
      return amongIds([org.caller.id, ...teamsOf(org)]);
    case "eq-userlanguage":
      return among([ENGLISH]);
    case "eq-useroruserhierarchy":
    case "eq-useroruserhierarchyandteams":
      throw notSimulated(`the operator ${operator}, which depends on hierarchy security`);
    case "above":
    case "under":
    case "eq-or-above":
    case "eq-or-under": {
      const id = String(values(1)[0]);
      const ids = relatives(org, field, operator.slice(-5), id);
      const isOwn = amongIds(operator.startsWith("eq") ? [id] : []);
      return (value) => isOwn(value) || ids().has(String(comparable(value)));
    }
    default: {
      const test = compileDateTest(org, column, operator, operands);
      needs("date");
      return test;
    }
  }
}

function compileDateTest(org: Organisation, column: Column, operator: string, operands: readonly string[]): Test {
  const { utcOffset } = org.caller;
  const wallClock = (value: Value): number => wallClockOf(column, String(value), utcOffset);
  if (operator === "in-fiscal-period") {
    if (!/^\d+$/.test(operands[0] ?? "")) throw invalidArgument(`The operator '${operator}' needs a whole number.`);
    return (value) => Math.floor(new Date(wallClock(value)).getUTCMonth() / 3) + 1 === Number(operands[0]);
  }
  // Stored times have whole seconds, so a row written this second must not lie before "now".
  const now = new Date(org.now().getTime() + utcOffset * MINUTE);
  if (column.behavior === "DateOnly") now.setUTCHours(0, 0, 0);
  const range = dateRange(operator, operands, now.setUTCMilliseconds(0));
  if (!range) throw badRequest(`Unknown condition operator: ${operator}.`, "0x80041120");
  if (range.some(Number.isNaN)) throw invalidArgument(`The value for '${operator}' is out of range.`);
  return (value) => wallClock(value) >= range[0] && wallClock(value) < range[1];
}

function teamsOf({ caller, store }: Organisation): string[] {
  const memberships = store.where("teammembership", ["systemuserid"], [caller.id]);
  return [...caller.teams, ...memberships.map(({ values }) => String(values.get("teamid")))];
}

function readOperand(org: Organisation, { table, column }: Field, text: string): Comparable {
  const value = convertOperand(column, text, org.caller.utcOffset);
  if (value !== undefined) return comparable(value);
  throw wrongFormat(table, column, text, column.attributeType);
}

export function wrongFormat(table: Table, column: Column, text: string, expected: string): Error {
  return invalidArgument(
    `An exception System.FormatException was thrown while trying to convert input value '${text}' to attribute '${table.name}.${column.name}'. Expected type of attribute value: ${expected}.`,
  );
}

function convertOperand(column: Column, text: string, utcOffset: number): Value | undefined {
  switch (column.type) {
    case "boolean":
      return /^(true|false|0|1)$/i.test(text) ? /^(true|1)$/i.test(text) : undefined;
    case "integer":
    case "bigint":
    case "choice":
      return /^[+-]?\d+$/.test(text.trim()) ? Number(text) : undefined;
    case "decimal":
    case "double":
    case "money":
      return /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : undefined;
    case "choices": {
      const choices = text.split(",").map((choice) => (/^-?\d+$/.test(choice.trim()) ? Number(choice) : NaN));
      return choices.some(Number.isNaN) ? undefined : choices.sort((left, right) => left - right);
    }
    case "datetime": {
      const date = readDateText(text);
      return date && storedDate(column, date, utcOffset);
    }
    default:
      return kindOf(column) === "guid" ? readBracedGuid(text.trim()) : text;
  }
}
