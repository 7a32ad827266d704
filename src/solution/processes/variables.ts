import { plainGuid } from "../forms/control-kinds.js";
import type { XmlElement } from "../xml/read-xml.js";
import { descendants, isTrue, memberText, notUnderstood } from "./activities.js";
import { CALCULATIONS, COMPARISONS, FLOW_FACTS, type RuleExpression } from "./rule-definition.js";

/** The designer's conditions have tens of parts. A variable that is used twice at each turn would have billions. */
const MAX_PARTS = 2000;
const OWN_ROW = /^\[InputEntities\("primaryEntity"\)\]$/;
/** A string or a name in Visual Basic, where a quote within a string is doubled. */
const ITEM = /"(?:[^"]|"")*"|[^\s,"]+/g;
const NUMBER_TYPES = ["OptionSetValue", "Integer", "Decimal", "Money", "Float", "Double"];

const constant = (value: string | number | boolean | null): RuleExpression => ({ kind: "constant", value });

/** XAML computes in small steps over named variables. This joins them into whole expressions. */
export class Variables {
  readonly #values = new Map<string, RuleExpression>([
    ["True", constant(true)],
    ["False", constant(false)],
    ["Nothing", constant(null)],
  ]);
  readonly #sizes = new Map<RuleExpression, number>();

  constructor(scope: XmlElement) {
    for (const variable of descendants(scope, "Variable")) {
      const name = variable.attributes.Name ?? "";
      // A rule clears a column by giving it a variable that was never set.
      if (!this.#values.has(name)) this.#values.set(name, initialValue(variable));
    }
  }

  /** Takes a name with or without its brackets. */
  get(reference: string): RuleExpression {
    return this.#values.get(unbracket(reference)) ?? notUnderstood(`the expression ${reference}`);
  }

  readColumn({ attributes: { Attribute = "", Entity = "", Value = "" } }: XmlElement): void {
    if (!OWN_ROW.test(Entity)) notUnderstood(`a column of ${Entity}`);
    this.#values.set(unbracket(Value), { kind: "column", name: Attribute });
  }

  readExpression(activity: XmlElement): void {
    const operator = memberText(activity, "ExpressionOperator");
    const items = listItems(activity);
    if (operator === "CreateCrmType") return this.#set(activity, this.#literal(items));
    if (operator === "BpfAttribute")
      return this.#set(activity, { kind: "flow", fact: oneOf(unquote(items[0]), FLOW_FACTS) });
    const operands = items.map((item) => this.get(item));
    this.#set(activity, { kind: "calculation", operator: oneOf(operator, CALCULATIONS), operands });
  }

  readComparison(activity: XmlElement): void {
    const operator = oneOf(memberText(activity, "ConditionOperator"), COMPARISONS);
    const operands = [memberText(activity, "Operand"), ...listItems(activity)].map((item) => this.get(item));
    this.#set(activity, { kind: "comparison", operator, operands });
  }

  readLogic(activity: XmlElement): void {
    const operator = oneOf(memberText(activity, "LogicalOperator"), ["And", "Or"] as const);
    const operands = ["LeftOperand", "RightOperand"].map((key) => this.get(memberText(activity, key)));
    this.#set(activity, { kind: "logic", operator, operands });
  }

  #set(activity: XmlElement, expression: RuleExpression): void {
    const operands = "operands" in expression ? expression.operands : [];
    const size = operands.reduce((sum, operand) => sum + (this.#sizes.get(operand) ?? 1), 1);
    if (size > MAX_PARTS) notUnderstood(`an expression of more than ${MAX_PARTS} parts`);
    this.#sizes.set(expression, size);
    this.#values.set(unbracket(memberText(activity, "Result")), expression);
  }

  #literal([qualifiedType = "", first, second, third = ""]: string[]): RuleExpression {
    const type = qualifiedType.split(".").at(-1) ?? "";
    const text = unquote(first);
    if (type === "String") return constant(text || null);
    if (type === "Boolean") return constant(isTrue(text));
    if (type === "Guid") return constant(plainGuid(text));
    if (type === "DateTime" && !Number.isNaN(Date.parse(text))) return { kind: "date", text };
    if (NUMBER_TYPES.includes(type) && Number.isFinite(Number(text))) return constant(text ? Number(text) : null);
    const id = type === "EntityReference" ? this.get(third) : undefined;
    if (id?.kind === "constant") return { kind: "row", table: text, id: String(id.value), name: unquote(second) };
    return notUnderstood(`the value ${first} of type ${type}`);
  }
}

function initialValue(variable: XmlElement): RuleExpression {
  const [span] = descendants(variable, "XrmTimeSpan");
  if (!span) return constant(null);
  const { Years = 0, Months = 0, Days = 0, Hours = 0, Minutes = 0 } = span.attributes;
  return { kind: "span", span: { years: +Years, months: +Months, days: +Days, hours: +Hours, minutes: +Minutes } };
}

function oneOf<Name extends string>(name: string, known: readonly Name[]): Name {
  return known.find((item) => item === name) ?? notUnderstood(`the operator ${name}`);
}

function unbracket(reference: string): string {
  return reference.replace(/^\[|\]$/g, "");
}

/** The items of `[New Object() { a, "b" }]`. */
function listItems(activity: XmlElement): string[] {
  const text = memberText(activity, "Parameters");
  return text.slice(text.indexOf("{") + 1, text.lastIndexOf("}")).match(ITEM) ?? [];
}

/** The designer escapes a literal once more than XML needs, and writes its spaces as no-break spaces. */
function unquote(item = ""): string {
  return item
    .replace(/^"|"$/g, "")
    .replaceAll('""', '"')
    .replace(/&#(\d{1,5});/g, (_, code: string) => String.fromCharCode(Number(code)))
    .replaceAll("\u00a0", " ");
}
