import { type ESTree, parseSync } from "rolldown/utils";

export type SyntaxNode = ESTree.Node;

function collect(value: unknown, nodes: SyntaxNode[]): SyntaxNode[] {
  if (typeof value !== "object" || value === null) return nodes;
  if ("type" in value) nodes.push(value as SyntaxNode);
  for (const child of Object.values(value)) collect(child, nodes);
  return nodes;
}

export function parseJavaScript(code: string): ESTree.Program {
  return parseSync("script.js", code, { sourceType: "unambiguous", preserveParens: false }).program;
}

/** A node and all that lies in it. */
export function nodesIn(root: SyntaxNode): SyntaxNode[] {
  return collect(root, []);
}

/** The names in `a.b["c"]`, with "*" for one that is computed. Empty when it does not start with a name or `this`. */
export function pathOf(node: SyntaxNode): string[] {
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  if (node.type !== "MemberExpression") return [];
  const owner = pathOf(node.object);
  return owner.length > 0 ? [...owner, keyOf(node.property, node.computed)] : [];
}

export function keyOf(key: SyntaxNode, isComputed: boolean): string {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : "*";
}

function boundNames(pattern: SyntaxNode | null): string[] {
  if (pattern?.type === "Identifier") return [pattern.name];
  if (pattern?.type === "AssignmentPattern") return boundNames(pattern.left);
  if (pattern?.type === "RestElement") return boundNames(pattern.argument);
  if (pattern?.type === "Property") return boundNames(pattern.value);
  if (pattern?.type === "ObjectPattern") return pattern.properties.flatMap(boundNames);
  return pattern?.type === "ArrayPattern" ? pattern.elements.flatMap(boundNames) : [];
}

/** The variables, the function or the class that a statement declares. */
export function namesDeclaredBy(statement: SyntaxNode): string[] {
  if (statement.type === "VariableDeclaration") return statement.declarations.flatMap(({ id }) => boundNames(id));
  const isNamed = statement.type === "FunctionDeclaration" || statement.type === "ClassDeclaration";
  return isNamed ? boundNames(statement.id) : [];
}

/** The variables, functions, classes and parameters among `nodes`, in whatever scope. */
export function declaredNames(nodes: SyntaxNode[]): string[] {
  return nodes
    .flatMap((node): (SyntaxNode | null)[] => [
      "id" in node ? node.id : null,
      node.type === "CatchClause" ? node.param : null,
      ...("params" in node ? node.params : []),
    ])
    .flatMap(boundNames);
}
