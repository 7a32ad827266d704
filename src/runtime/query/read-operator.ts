import { isDateKind } from "../odata/dates.js";
import { isLookup, isPartyList, isText, type Column } from "../schema/table.js";
import { group, type Condition, type Filter, type Scalar } from "./filter.js";
import { toScalar } from "./scalar.js";

const OPPOSITES: Record<string, string> = { gt: "le", ge: "lt", lt: "ge", le: "gt" };
const NO_ARGUMENT =
  /^(today|yesterday|tomorrow|(last|next)7Days|(last|this|next)(Week|Month|(Fiscal)?Year|FiscalPeriod)|equal(UserId|(UserOr)?UserTeams|BusinessId))$/;
const COUNTED = /^((last|next|olderThan)X(Hours|Days|Weeks|Months|Years)|olderThanXMinutes)$/;

/** One operator on one column. Negated, it holds for exactly the other rows, those with an empty column included. */
export function readOperator(
  name: string,
  column: Column | undefined,
  operator: string,
  operand: unknown,
  negated: boolean,
): Filter {
  const refuse = (problem: string): never => {
    throw new Error(`${name}: "${operator}" ${problem}`);
  };
  const also = (other: string, value: unknown, negate = negated): Filter =>
    readOperator(name, column, other, value, negate);
  const scalar = (value: unknown): Scalar => toScalar(value, name, column);
  const list = (): unknown[] => (Array.isArray(operand) ? operand : refuse("takes an array"));
  const isNull = (negate: boolean): Condition => ({ name, column, operator: "eq", values: [], negated: negate });
  // Whether the service's negated operators keep empty columns is not documented, so it is spelled out.
  const test = (values: Scalar[], opposite?: string): Filter => {
    const condition = { name, column, operator: opposite ?? operator, values, negated: negated && !opposite };
    return negated ? group("or", [condition, isNull(false)]) : condition;
  };
  const [all, any] = negated ? (["or", "and"] as const) : (["and", "or"] as const);

  if (operand === undefined) refuse("is undefined. Use null for an empty column");
  if (isPartyList(column)) refuse("does not apply to a party list");
  switch (operator) {
    case "ne":
      return also("eq", operand, !negated);
    case "notIn":
      return also("in", operand, !negated);
    case "eq":
      return isBlank(operand, column) ? isNull(negated) : test([scalar(operand)]);
    case "gt":
    case "ge":
    case "lt":
    case "le":
      return test([scalar(operand)], negated ? OPPOSITES[operator] : undefined);
    case "between":
      if (list().length !== 2) refuse("takes two values");
      return group(all, [also("ge", list()[0]), also("le", list()[1])]);
    case "in":
    case "containValues": {
      const values = list().filter((value) => !isBlank(value, column));
      const parts = values.length < list().length ? [isNull(negated)] : [];
      return group(any, values.length ? [test(values.map(scalar)), ...parts] : parts);
    }
    case "contains":
    case "startsWith":
    case "endsWith":
      if (typeof operand !== "string" || !isText(column ?? "text")) refuse("takes text, and a text column");
      return operand ? test([operand as string]) : isNull(!negated);
  }

  const isDay = /^on(OrAfter|OrBefore)?$/.test(operator);
  const isCounted = COUNTED.test(operator);
  if (!isDay && !isCounted && !NO_ARGUMENT.test(operator)) refuse("is not an operator");
  if (column && !operator.startsWith("equal") && !isDateKind(column)) refuse("takes a date column");
  if (negated && !operator.endsWith("Id")) refuse("has no opposite in Dataverse, and cannot be negated");
  if (isDay) return test([toScalar(operand, name, "day")]);
  if (isCounted) return Number.isInteger(operand) ? test([operand as number]) : refuse("takes a whole number");
  return operand === true ? test([]) : refuse("takes true");
}

/** Dataverse stores empty text as null, and a form can give an empty lookup or multi-select as an empty array. */
function isBlank(value: unknown, column: Column | undefined): boolean {
  if (!Array.isArray(value)) return value === null || value === "";
  // On any other column the array was meant for `in`, and must not match the empty rows.
  return !value.length && (!column || isLookup(column) || column === "guid" || column === "choices");
}
