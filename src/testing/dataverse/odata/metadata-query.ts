import { badRequest, notSimulated, ServiceError, unknownProperty } from "../errors.js";
import { ATTRIBUTE, type MetadataType } from "../metadata/metadata-types.js";
import { COMPARISONS } from "../query/condition.js";
import { isObject } from "../store/values.js";
import { type Aliases, type Expression, type Literal, parseExpression } from "./expression.js";
import { allowOnly, type Options, readExpand, readSelect } from "./options.js";
import type { Json } from "./render-value.js";

export interface MetadataQuery {
  matches(item: Json): boolean;
  render(item: Json): Json;
}

const ENUM_PROPERTIES = new Set(["AttributeType", "OwnershipType", "RelationshipType", "EntityKeyIndexStatus"]);
const NAVIGATIONS = new Set(["OptionSet", "GlobalOptionSet"]);

export function compileMetadataQuery(type: MetadataType, options: Options, aliases?: Aliases): MetadataQuery {
  allowOnly(options, ["$select", "$filter", "$expand"]);
  const selected = readSelect(options)?.filter((name) => !Object.hasOwn(type.navigations, name));
  selected?.forEach((name) => checkProperty(type, name));
  const expansions = readExpand(options).map(({ name, options: inner }) => {
    if (name.includes("/")) throw notSimulated(`a cast inside $expand (${name}). Put the cast in the path.`);
    const target = Object.hasOwn(type.navigations, name) ? type.navigations[name] : undefined;
    if (!target) throw unknownProperty(name, type.name);
    return { name, query: compileMetadataQuery(target, inner) };
  });
  const filter = options.get("$filter");
  return {
    matches: filter === undefined ? () => true : compileFilter(type, parseExpression(filter, aliases)),
    render(item) {
      const isPlain = (name: string): boolean =>
        !name.startsWith("@") && !NAVIGATIONS.has(name) && !Object.hasOwn(type.navigations, name);
      const json: Json = type === ATTRIBUTE && item["@odata.type"] ? { "@odata.type": item["@odata.type"] } : {};
      // A saved reply may have been trimmed; what it lacks is null.
      for (const name of [...(selected ?? Object.keys(item).filter(isPlain)), "MetadataId"])
        json[name] = item[name] ?? null;
      for (const { name, query } of expansions) {
        const value = item[name];
        json[name] = Array.isArray(value)
          ? value.filter(query.matches).map(query.render)
          : isObject(value)
            ? query.render(value)
            : null;
      }
      return json;
    },
  };
}

function checkProperty(type: MetadataType, name: string): void {
  if (type.properties.includes(name)) return;
  // Tables have a hundred flags, and every release adds some.
  if (type.name === "EntityMetadata" && /^(Is|Can)[A-Z]/.test(name)) {
    throw notSimulated(`the metadata property ${name}`);
  }
  throw unknownProperty(name, type.name);
}

function compileFilter(type: MetadataType, expression: Expression): (item: Json) => boolean {
  switch (expression.kind) {
    case "and":
    case "or": {
      const tests = expression.operands.map((operand) => compileFilter(type, operand));
      return (item) => tests[expression.kind === "and" ? "every" : "some"]((test) => test(item));
    }
    case "not": {
      const test = compileFilter(type, expression.operand);
      return (item) => !test(item);
    }
    case "compare":
      return compileComparison(type, expression);
    case "call":
      throw new ServiceError(
        501,
        "0x8006088a",
        `The "${expression.name}" function isn't supported for Metadata Entities.`,
      );
    default:
      throw badRequest("A metadata filter must compare properties with values.");
  }
}

function compileComparison(
  type: MetadataType,
  { operator, left, right }: Expression & { kind: "compare" },
): (item: Json) => boolean {
  if (left.kind !== "path" || right.kind !== "literal")
    throw badRequest("A metadata filter must compare properties with values.");
  const [name = ""] = left.path;
  checkProperty(type, name);
  if (right.type === "number" && ENUM_PROPERTIES.has(name))
    throw badRequest(`'${name}' is an enumeration, and takes the name of a member.`);
  const wanted = valueOf(right);
  return (item) => {
    const value = left.path.reduce<unknown>((owner, step) => (isObject(owner) ? owner[step] : undefined), item) ?? null;
    if (isObject(value) && wanted !== null)
      throw badRequest(`'${left.path.join("/")}' is not a primitive property. Compare its Value.`);
    if (value === null || wanted === null)
      return operator === "ne" ? value !== wanted : operator === "eq" && value === wanted;
    return COMPARISONS.get(operator)?.(value === wanted ? 0 : (value as number) < (wanted as number) ? -1 : 1) === true;
  };
}

function valueOf({ type, text }: Literal): unknown {
  if (type === "null") return null;
  if (type === "boolean") return text === "true";
  if (type === "number") return Number(text);
  return type === "guid" ? text.toLowerCase() : text;
}
