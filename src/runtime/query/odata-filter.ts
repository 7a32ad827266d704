import { NAMESPACE, quote, toUrlJson } from "../odata/literals.js";
import { isText, valuePath, type Column } from "../schema/table.js";
import { escapeWildcards, type Condition, type Filter, type Scalar } from "./filter.js";

interface Place {
  /** The primary id of the table in hand. */
  readonly id: string;
  /** What comes before a column's name: a lookup's path or a lambda's variable. */
  readonly prefix: string;
  /** The number of relationships between the queried table and this one. */
  readonly depth: number;
}

/** The text of a `$filter`, not yet URL-encoded. It is empty if every row passes. Inside `$expand`, depth is 1. */
export function toODataFilter(filter: Filter, id: string, depth = 0): string {
  return write(filter, { id, prefix: "", depth });
}

export function toLiteral(value: Scalar, column: Column | undefined): string {
  return isText(column) ? quote(value as string) : String(value);
}

function write(filter: Filter, place: Place, isOperand = false): string {
  const { id, prefix, depth } = place;
  const enclose = (text: string): string => (isOperand && text ? `(${text})` : text);
  if ("raw" in filter) {
    if (prefix) throw new Error("A raw filter cannot stand in a condition on related rows");
    return enclose(filter.raw);
  }
  if ("join" in filter) {
    if (filter.join === "or" && !filter.parts.length) return `${prefix}${id} eq null`;
    return enclose(filter.parts.map((part) => write(part, place, true)).join(` ${filter.join} `));
  }
  if ("operator" in filter) return writeCondition(filter, place);

  const path = `${prefix}${filter.navigation}/`;
  const variable = `r${depth}`;
  const inner = { id: filter.id, prefix: filter.collection ? `${variable}/` : path, depth: depth + 1 };
  const test = write(filter.filter, inner, !filter.collection);
  if (filter.collection) return `${filter.negated ? "not " : ""}${path}any(${test && `${variable}:${test}`})`;
  // Through an empty lookup every column is null, which must not count as a row whose columns are.
  const exists = `${path}${filter.id} ${filter.negated ? "eq" : "ne"} null`;
  return test ? enclose(`${exists} and ${test}`) : exists;
}

function writeCondition({ name, column, operator, values, negated }: Condition, { prefix, depth }: Place): string {
  const path = prefix + valuePath(name, column);
  const [value] = values;
  const compare = (operand: Scalar | undefined, sign = negated ? "ne" : "eq"): string =>
    `${path} ${sign} ${operand === undefined ? null : toLiteral(operand, column)}`;

  if (operator === "eq") return compare(value);
  if (/^[gl][te]$/.test(operator)) return compare(value, operator);
  if (/^contains$|With$/.test(operator)) {
    return `${negated ? "not " : ""}${operator.toLowerCase()}(${path},${quote(escapeWildcards(value))})`;
  }
  // `In` counts as one condition of the 500 allowed, but is documented only for the queried table's own columns.
  if (operator === "in" && (depth || typeof value === "boolean")) {
    return `(${values.map((item) => compare(item)).join(negated ? " and " : " or ")})`;
  }

  const negation = !negated ? "" : operator === "containValues" ? "DoesNot" : "Not";
  const argument = /^in$|Values$/.test(operator)
    ? `,PropertyValues=${toUrlJson(values.map(String))}`
    : values.map((item) => `,PropertyValue=${typeof item === "string" ? quote(item) : item}`).join();
  const functionName = negation + operator.replace(/./, (initial) => initial.toUpperCase());
  return `${prefix}${NAMESPACE}${functionName}(PropertyName='${name}'${argument})`;
}
