import { badRequest, notSimulated } from "../errors.js";
import type { Argument } from "./expression.js";

export const NAMESPACE = "Microsoft.Dynamics.CRM.";

const IRREGULAR = new Map([
  ["DoesNotContainValues", "not-contain-values"],
  ["Last7Days", "last-seven-days"],
  ["Next7Days", "next-seven-days"],
  ["AboveOrEqual", "eq-or-above"],
  ["UnderOrEqual", "eq-or-under"],
]);
const REGULAR =
  /^((Not)?(In|Between|Under)|ContainValues|Above|Today|Tomorrow|Yesterday|On(Or(After|Before))?|(Last|This|Next|InFiscal|InOr|OlderThanX)[A-Z]\w+)$/;
const CALLER = /^(Equal|NotEqual)((?:User|Business)[A-Z]\w+)$/;
const TAKES_LIST = /^((not-)?(in|between|contain-values))$/;

/** A query function as the FetchXML condition that it stands for. */
export function readQueryFunction(
  name: string,
  args: Argument[],
): { column: string; operator: string; operands: string[] } {
  const operator = operatorOf(name);
  const names = TAKES_LIST.test(operator) ? ["PropertyValues"] : valueNames(operator);
  const expected = ["PropertyName", ...names];
  const refuse = (): Error => badRequest(`The function '${name}' takes the parameters ${expected.join(", ")}.`);
  if (args.length !== expected.length) throw refuse();
  const [column = "", ...operands] = expected.flatMap((parameter) => {
    const value = args.find((argument) => argument.name === parameter)?.value;
    if (parameter === "PropertyValues" && value?.kind === "list") return value.items;
    if (parameter !== "PropertyValues" && value?.kind === "literal" && value.type !== "null") return value.text;
    throw refuse();
  });
  return { column, operator, operands };
}

function valueNames(operator: string): string[] {
  if (operator.endsWith("-and-year")) return ["PropertyValue1", "PropertyValue2"];
  return /-x-|^on|^in-fiscal|above|under/.test(operator) ? ["PropertyValue"] : [];
}

function operatorOf(qualified: string): string {
  const name = qualified.startsWith(NAMESPACE) ? qualified.slice(NAMESPACE.length) : "";
  const [, equality, subject] = CALLER.exec(name) ?? [];
  if (subject) return `${equality === "Equal" ? "eq" : "ne"}-${subject.toLowerCase()}`;
  if (name === "Contains" || name === "EqualRoleBusinessId") throw notSimulated(`the query function ${name}`);
  if (REGULAR.test(name))
    return name
      .replace("OlderThan", "Olderthan")
      .replace(/\B[A-Z]/g, "-$&")
      .toLowerCase();
  const operator = IRREGULAR.get(name);
  if (!operator) throw badRequest(`An unknown function with name '${qualified}' was found.`);
  return operator;
}
