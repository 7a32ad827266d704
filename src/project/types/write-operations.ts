import { itemType } from "../../runtime/door.js";
import { sortedBy } from "../order.js";
import { keyOf, type Member, type Operation, type Operations } from "../snapshot/operations.js";
import { block, createNamer, literal, literals, moduleText, propertyName, union, valueText } from "./source-text.js";
import { lookupType } from "./table-model.js";

type Direction = "request" | "response";

const IMPORTS = ["Lookup", "OperationDefinition", "Row"];

/** Tables are named in lower case, and complex types and enums are not. */
const TABLE = /^[a-z\d_]+$/;

/** These stand for rows of several tables. */
const BASE_TABLES = new Map([
  ["crmbaseentity", []],
  ["activitypointer", []],
  ["principal", ["systemuser", "team"]],
]);

const isCollection = (type: string): boolean => type.startsWith("Collection(");
const isDate = (type: string): boolean => type.startsWith("Edm.Date");
const rowType = (table: string): string => lookupType(BASE_TABLES.get(table) ?? [table]);

function primitiveType(type: string): string {
  if (type === "Edm.Boolean") return "boolean";
  if (/^Edm\.(Int\d+|S?Byte|Decimal|Double|Single)$/.test(type)) return "number";
  return /^Edm\.(String|Guid|Binary|Date|DateTimeOffset|Duration|TimeOfDay)$/.test(type) ? "string" : "unknown";
}

/** The types that the client cannot tell from a value, or nothing if there are none. */
function neededTypes(members: Member[], isNeeded: (member: Member) => boolean): Record<string, string> | undefined {
  const needed = members.filter(isNeeded).map(({ name, type }) => [name, type] as const);
  return needed.length ? Object.fromEntries(needed) : undefined;
}

export function writeOperations({ operations, complexTypes, enumTypes }: Operations): string {
  const nameFor = createNamer([...IMPORTS, "Date", "Record"]);
  const groups = new Map<string, Operation[]>();
  for (const operation of sortedBy(operations, keyOf)) {
    groups.set(operation.name, [...(groups.get(operation.name) ?? []), operation]);
  }
  const constants = new Map([...groups.keys()].map((name) => [name, nameFor(name)]));
  const complex = new Map(complexTypes.map((type) => [type.name, type]));
  const enums = new Map(enumTypes.map((type) => [type.name, type]));
  const isTable = (item: string): boolean =>
    TABLE.test(item) && item !== "expando" && !complex.has(item) && !enums.has(item);
  /** The complex types and enums that have been used, by their name in `$metadata`. */
  const declared = new Map<string, { name: string; text?: string }>();

  function propertiesOf(name: string, seen: string[] = []): Member[] {
    const { baseType, properties = [] } = (!seen.includes(name) && complex.get(name)) || {};
    const inherited = baseType ? propertiesOf(itemType(baseType), [...seen, name]) : [];
    return [...inherited.filter((member) => !properties.some((own) => own.name === member.name)), ...properties];
  }

  /** Declares a complex type or an enum on its first use. */
  function declare(item: string): string {
    const known = declared.get(item);
    if (known) return known.name;
    const entry: { name: string; text?: string } = { name: nameFor(item) };
    declared.set(item, entry);
    const { members, flags } = enums.get(item) ?? {};
    if (members) {
      const names = literals(members.map(({ name }) => name));
      entry.text = `export type ${entry.name} = ${flags ? `${names} | \`\${${names}},\${string}\`` : names};`;
    } else {
      // One declaration serves both directions, and the service takes a complex value with any of its parts left out.
      const properties = propertiesOf(item).map(({ name, type }) => `${propertyName(name)}?: ${typeOf(type)} | null;`);
      const isBase = complexTypes.some(({ baseType }) => itemType(baseType) === item);
      const derived = isBase ? ["[property: string]: unknown;"] : [];
      entry.text = `export interface ${entry.name} ${block([...properties, '"@odata.type"?: string;', ...derived])}`;
    }
    return entry.name;
  }

  /** Without a direction, the type within a complex value, where the client reads no dates. */
  function typeOf(type: string, direction?: Direction): string {
    const item = itemType(type);
    let text: string;
    if (item.startsWith("Edm.")) text = direction && isDate(item) ? "Date" : primitiveType(item);
    else if (complex.has(item) || enums.has(item)) text = declare(item);
    else if (!isTable(item)) text = item === "expando" ? "Row" : "unknown";
    else if (!direction) text = "Row";
    else text = direction === "response" ? `(${rowType(item)} & Row)` : rowType(item);
    return isCollection(type) ? `${text}[]` : text.replace(/^\((.*)\)$/, "$1");
  }

  /** The properties of the reply. A sole row is the reply itself, and has none. */
  function replyMembers({ returns }: Operation): Member[] {
    if (!returns) return [];
    const item = itemType(returns);
    const isValue = isCollection(returns) || item.startsWith("Edm.") || enums.has(item);
    return isValue ? [{ name: "value", type: returns }] : propertiesOf(item);
  }

  function responseType(operation: Operation): string {
    const members = replyMembers(operation).map(
      ({ name, type, optional }) =>
        `${propertyName(name)}: ${typeOf(type, "response")}${optional && !isCollection(type) ? " | null" : ""};`,
    );
    const item = itemType(operation.returns);
    if (members.length || !item || complex.has(item)) return block(members);
    return isTable(item) ? `${rowType(item)} & Row` : "Row";
  }

  function writeVariant(operation: Operation): string {
    const { kind, boundTo, parameters } = operation;
    const request = parameters.map(
      ({ name, type, optional }) =>
        `${propertyName(name)}${optional ? "?" : ""}: ${typeOf(type, "request")}${optional ? " | null" : ""};`,
    );
    const binding = boundTo && (isCollection(boundTo) ? literal(itemType(boundTo)) : rowType(itemType(boundTo)));
    return block([
      `kind: ${literal(kind)};`,
      ...(binding ? [`boundTo: ${binding};`] : []),
      `request: ${block(request)};`,
      `response: ${responseType(operation)};`,
    ]);
  }

  const definitions = [...groups].map(([name, variants]) => {
    const isFunction = variants.some(({ kind }) => kind === "function");
    const parameters = neededTypes(
      variants.flatMap((variant) => variant.parameters),
      ({ type }) => {
        const item = itemType(type);
        // A row's type tells a form's one-item array from a collection. In a function's URL, text is quoted.
        if (item === "Edm.Date" || item === "Edm.Guid" || (isTable(item) && !isCollection(type))) return true;
        return isFunction && (item === "Edm.String" || isDate(item) || enums.has(item));
      },
    );
    const returns = neededTypes(
      variants.flatMap(replyMembers),
      ({ name, type }) =>
        isDate(itemType(type)) || (name !== "value" && isTable(itemType(type)) && itemType(type) !== "crmbaseentity"),
    );
    const types = nameFor(`${name}Types`);
    const value = valueText({ name, parameters, returns }, 1);
    return (
      `export type ${types} = ${union(variants.map(writeVariant))};\n\n` +
      `export const ${constants.get(name)}: OperationDefinition<${types}> = ${value};`
    );
  });
  const types = sortedBy([...declared.values()], ({ name }) => name).map(({ text }) => text!);
  return moduleText(IMPORTS, [...definitions, ...types]);
}
