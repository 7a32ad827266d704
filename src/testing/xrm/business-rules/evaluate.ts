import { isDate, type Lookup } from "../../dataverse/door.js";
import type { RuleAction, RuleExpression, RuleStep, TimeSpan } from "../../../solution/door.js";
import { gatherFacts } from "../model/column-facts.js";
import type { FormState } from "../model/form-state.js";
import { type FormValue, fromRowValue } from "../model/values.js";

type Value = FormValue | TimeSpan;
type Operation<Kind> = Extract<RuleExpression, { kind: Kind }>;
type Key = string | number;

/**
 * The actions of the branches that are taken. It is lazy, so that a condition sees what an earlier action has set.
 */
export function* chosenActions(form: FormState, steps: readonly RuleStep[]): Generator<RuleAction> {
  for (const step of steps) {
    if (step.kind !== "choice") yield step;
    else yield* chosenActions(form, step.branches.find(({ when }) => evaluate(form, when) === true)?.steps ?? []);
  }
}

export function evaluate(form: FormState, expression: RuleExpression): Value {
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "date":
      return new Date(/^\d{4}-\d\d-\d\d$/.test(expression.text) ? `${expression.text}T00:00` : expression.text);
    case "span":
      return expression.span;
    case "row":
      return [{ entityType: expression.table, id: expression.id, name: expression.name }];
    case "column":
      return columnValue(form, expression.name);
    case "flow": {
      const { flow } = form;
      const parts = { BpfProcess: flow, ActiveStage: flow?.activeStage, SelectedStage: flow?.selectedStage };
      return parts[expression.fact]?.id ?? null;
    }
    case "logic": {
      const holds = (operand: RuleExpression): boolean => evaluate(form, operand) === true;
      return expression.operator === "And" ? expression.operands.every(holds) : expression.operands.some(holds);
    }
    case "comparison":
      return compare(form, expression);
    case "calculation":
      return expression.operands
        .map((operand) => evaluate(form, operand))
        .reduce((left, right) => calculate(expression.operator, left, right));
  }
}

function columnValue({ attributes, table, row }: FormState, name: string): FormValue {
  const attribute = attributes.get(name);
  return attribute ? attribute.value : fromRowValue(gatherFacts(name, table?.columns.get(name), [], []), row[name]);
}

function compare(form: FormState, { operator, operands }: Operation<"comparison">): boolean {
  const byDay = operands.some((operand) => operand.kind === "column" && isDay(form, operand.name));
  const values = operands.map((operand) => evaluate(form, operand));
  const byName = values.some((value) => typeof value === "string");
  const [own = [], ...lists] = values.map((value) => keysOf(value, byDay, byName));
  const others = lists.flat();
  const some = (test: (left: Key, right: Key) => boolean): boolean =>
    own.some((left) => others.some((right) => test(left, right)));
  const isEqual = (): boolean => own.length + others.length === 0 || some((left, right) => left === right);
  const hasText = (method: "includes" | "startsWith" | "endsWith"): boolean =>
    some((left, right) => (typeof left === "number" ? left === right : left[method](String(right))));
  const tests: Record<typeof operator, () => boolean> = {
    Null: () => own.length === 0,
    NotNull: () => own.length > 0,
    Equal: isEqual,
    In: isEqual,
    NotEqual: () => !isEqual(),
    NotIn: () => !isEqual(),
    GreaterThan: () => some((left, right) => left > right),
    GreaterEqual: () => some((left, right) => left >= right),
    LessThan: () => some((left, right) => left < right),
    LessEqual: () => some((left, right) => left <= right),
    Contains: () => hasText("includes"),
    DoesNotContain: () => !hasText("includes"),
    BeginsWith: () => hasText("startsWith"),
    DoesNotBeginWith: () => !hasText("startsWith"),
    EndsWith: () => hasText("endsWith"),
    DoesNotEndWith: () => !hasText("endsWith"),
  };
  return tests[operator]();
}

function isDay({ attributes }: FormState, column: string): boolean {
  const facts = attributes.get(column)?.facts;
  return facts?.format === "DateOnly" || facts?.behavior === "DateOnly";
}

/**
 * A value in the form in which it is compared: none for an empty one, and text without regard to case.
 * Beside text, a lookup stands for its name.
 */
function keysOf(value: Value, byDay: boolean, byName: boolean): Key[] {
  const keyOfRow = ({ id, name = "" }: Lookup): string => (byName ? name.toLowerCase() : id);
  if (value === null) return [];
  if (isDate(value)) return [byDay ? new Date(value).setHours(0, 0, 0, 0) : value.getTime()];
  if (Array.isArray(value)) return value.map((item) => (typeof item === "number" ? item : keyOfRow(item)));
  return [typeof value === "string" ? value.toLowerCase() : Number(value)];
}

/** An empty operand gives an empty result, and so does a division by zero. */
function calculate(operator: Operation<"calculation">["operator"], left: Value, right: Value): Value {
  if (operator === "SelectFirstNonNull") return left ?? right;
  if (typeof left === "string" || typeof right === "string") return [left, right].join("");
  if (left === null || right === null) return null;
  if (isDate(left)) return shift(left, right as TimeSpan | number, operator === "Subtract" ? -1 : 1);
  if (isDate(right)) return shift(right, left as TimeSpan | number, 1);
  const [first, second] = [Number(left), Number(right)];
  const results = { Add: first + second, Subtract: first - second, Multiply: first * second, Divide: first / second };
  return Number.isFinite(results[operator]) ? results[operator] : null;
}

/** A plain number counts days. */
function shift(date: Date, by: TimeSpan | number, sign: number): Date {
  const span: Partial<TimeSpan> = typeof by === "number" ? { days: by } : by;
  const { years = 0, months = 0, days = 0, hours = 0, minutes = 0 } = span;
  const result = new Date(date);
  result.setFullYear(date.getFullYear() + sign * years, date.getMonth() + sign * months, date.getDate() + sign * days);
  result.setHours(date.getHours() + sign * hours, date.getMinutes() + sign * minutes);
  return result;
}
