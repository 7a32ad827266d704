import type { ESTree } from "rolldown/utils";
import { keyOf, parseJavaScript, type SyntaxNode } from "./syntax-tree.js";

const DATA = new Set(["Literal", "TemplateLiteral", "ArrayExpression", "UnaryExpression", "BinaryExpression"]);

function functionsOf(name: string, value: SyntaxNode | null | undefined): string[] {
  if (value?.type !== "ObjectExpression") return value && DATA.has(value.type) ? [] : [name];
  return value.properties.flatMap((property) =>
    property.type === "Property"
      ? functionsOf(`${name}.${keyOf(property.key, property.computed)}`, property.value)
      : [],
  );
}

function variablesOf(statement: ESTree.Program["body"][number]): [string, SyntaxNode | null][] {
  if (statement.type === "ExportDefaultDeclaration") return [["default", statement.declaration]];
  const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  if (declaration?.type !== "VariableDeclaration") return [];
  return declaration.declarations.map(({ id, init }) => [keyOf(id, false), init]);
}

/** The dotted names of an entry's exports that may be functions, as far as its code shows without types. */
export function apparentFunctions(entryCode: string, exports: string[]): string[] {
  const values = new Map(parseJavaScript(entryCode).body.flatMap(variablesOf));
  return exports.flatMap((name) => functionsOf(name, values.get(name)));
}
