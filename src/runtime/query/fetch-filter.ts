import { escapeXml } from "../odata/literals.js";
import { conditionsOf } from "./conditions-of.js";
import { escapeWildcards, type Condition, type Filter, type Related, type Scalar } from "./filter.js";
import { readWhere } from "./read-where.js";
import { comparesTableNames, requireStandardCode, type TypeCodeFinder } from "./type-codes.js";
import type { WhereObject } from "./where.js";

/** Control characters, and half of a surrogate pair. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/**
 * A `where` as a FetchXML `<filter>`, for `addCustomFilter`. It reads no metadata, so a `Date` is taken as an instant
 * and related rows are out of reach: `resolveFetchFilter` has neither limit.
 */
export function toFetchFilter(where: WhereObject): string {
  return writeFetchFilter(readWhere(where), conditionsOf(where)[0]?.[0] ?? "createdon");
}

/** FetchXML has no "false". `anyColumn` is any column of the table, to build a contradiction from. */
export function writeFetchFilter(
  filter: Filter,
  anyColumn: string,
  codeOf: TypeCodeFinder = requireStandardCode,
): string {
  const { join, parts } = "join" in filter ? filter : { join: "and", parts: [filter] };
  const contradiction = join === "or" && !parts.length;
  const children = contradiction
    ? ["null", "not-null"].map((operator) => element("condition", { attribute: anyColumn, operator }))
    : parts.map((part) => writePart(part, anyColumn, codeOf));
  return element("filter", { type: contradiction ? "and" : join }, children.join(""));
}

function writePart(part: Filter, anyColumn: string, codeOf: TypeCodeFinder): string {
  if ("raw" in part) throw new Error("A raw OData filter has no FetchXML form");
  if ("join" in part) return writeFetchFilter(part, anyColumn, codeOf);
  return "operator" in part ? writeCondition(withTypeCodes(part, codeOf)) : writeLink(part, codeOf);
}

function writeLink({ collection, table, id, outerColumn, filter, negated }: Related, codeOf: TypeCodeFinder): string {
  const link = (name: string, from: string, to: string, none: boolean, inner: string): string =>
    element("link-entity", { name, from, to, "link-type": none ? "not any" : "any" }, inner);
  const inner = writeFetchFilter(filter, id, codeOf);
  const [, column = id, intersect, relatedColumn] = collection ?? [];
  if (!intersect || !relatedColumn) return link(table, column, outerColumn, negated, inner);
  const across = element("filter", { type: "and" }, link(table, id, relatedColumn, false, inner));
  return link(intersect, column, outerColumn, negated, across);
}

function withTypeCodes(condition: Condition, codeOf: TypeCodeFinder): Condition {
  const { name, operator, values } = condition;
  if (!comparesTableNames(condition)) return condition;
  if (/^contains$|With$/.test(operator))
    throw new Error(`${name}: "${operator}" has no FetchXML form for a table's name`);
  return { ...condition, values: values.map((value) => (Number(value) ? value : codeOf(String(value), name))) };
}

function writeCondition({ name: attribute, operator, values, negated }: Condition): string {
  const text = (value: Scalar): string => String(typeof value === "boolean" ? Number(value) : value);
  const condition = (name: string, value?: string, children?: string): string =>
    element("condition", { attribute, operator: name, value }, children);
  const not = negated ? "not-" : "";
  // Dataverse stores no text that XML cannot hold, so no row has it.
  const possible = values.map(text).filter((item) => !NOT_XML.test(item));
  if (values.length && !possible.length) {
    return negated ? condition("not-null") : writeFetchFilter({ join: "or", parts: [] }, attribute);
  }
  const [value] = possible;

  if (operator === "eq") return value === undefined ? condition(`${not}null`) : condition(negated ? "ne" : "eq", value);
  if (/^contains$|With$/.test(operator)) {
    const pattern = `${operator === "startsWith" ? "" : "%"}${escapeWildcards(value)}`;
    return condition(`${not}like`, operator === "endsWith" ? pattern : `${pattern}%`);
  }
  if (operator.startsWith("equal")) return condition(`${negated ? "ne" : "eq"}-${operator.slice(5).toLowerCase()}`);

  const dashed = operator.replace("7", "Seven").replace("Than", "than").replace(/[A-Z]/g, "-$&").toLowerCase();
  if (!/^in$|Values$/.test(operator)) return condition(dashed, value);
  return condition(not + dashed, undefined, possible.map((item) => `<value>${escapeXml(item)}</value>`).join(""));
}

function element(name: string, attributes: Record<string, string | undefined>, children?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeXml(value)}"`,
  );
  return `<${name}${written.join("")}${children ? `>${children}</${name}>` : "/>"}`;
}
