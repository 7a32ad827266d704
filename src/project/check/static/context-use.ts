import { keyOf, nodesIn, pathOf, type SyntaxNode } from "../../build/scripts/syntax-tree.js";
import { type FunctionNode, isFunction, type ScriptSource } from "../script-source.js";

const CONTEXT_METHODS = /^(getFormContext|getEventArgs|getEventSource|getContext|getDepth|[gs]etSharedVariable)$/;

/** The path under which a node defines something, and what it defines. */
function definitionIn(node: SyntaxNode): [path: string[], value: SyntaxNode | null] | undefined {
  if (node.type === "FunctionDeclaration") return [[node.id?.name ?? ""], node];
  if (node.type === "VariableDeclarator") return [pathOf(node.id), node.init];
  if (node.type === "AssignmentExpression") return [pathOf(node.left), node.right];
  const isMember = node.type === "Property" || node.type === "MethodDefinition" || node.type === "PropertyDefinition";
  return isMember ? [[keyOf(node.key, node.computed)], node.value] : undefined;
}

/** The functions that a script defines under a name, also by way of another: `return { onLoad: load }`. */
function functionsNamed(source: ScriptSource, dottedName: string): FunctionNode[] {
  const definitions = source.nodes.map(definitionIn).filter((definition) => definition !== undefined);
  const valuesOf = (name: string | undefined): (SyntaxNode | null)[] =>
    definitions.filter(([path]) => path.at(-1) === name).map(([, value]) => value);
  const exact = definitions.filter(([path]) => path.join(".") === dottedName).map(([, value]) => value);
  return (exact.length > 0 ? exact : valuesOf(dottedName.split(".").at(-1)))
    .flatMap((value) => (value?.type === "Identifier" ? valuesOf(value.name) : [value]))
    .filter(isFunction);
}

/** What a node tests or replaces, as a function does that can do without its parameter. */
function testedBy(node: SyntaxNode): SyntaxNode[] {
  if (node.type === "IfStatement" || node.type === "ConditionalExpression") return [node.test];
  if (node.type === "LogicalExpression" || node.type === "BinaryExpression") return [node.left, node.right];
  if (node.type === "UnaryExpression") return [node.argument];
  if (node.type === "AssignmentExpression") return [node.left];
  return node.type === "MemberExpression" && node.optional ? [node.object] : [];
}

function usesContext(source: ScriptSource, handler: FunctionNode, mayDelegate: boolean): boolean {
  const [parameter] = handler.params;
  if (parameter?.type !== "Identifier") return false;
  const isParameter = (node: SyntaxNode | undefined): boolean =>
    node?.type === "Identifier" && node.name === parameter.name;
  const nodes = nodesIn(handler);
  if (nodes.flatMap(testedBy).some(isParameter)) return false;
  return nodes.some((node) => {
    if (node.type === "MemberExpression")
      return isParameter(node.object) && CONTEXT_METHODS.test(keyOf(node.property, node.computed));
    if (!mayDelegate || node.type !== "CallExpression" || !isParameter(node.arguments[0])) return false;
    const callees = functionsNamed(source, pathOf(node.callee).join("."));
    return callees.length > 0 && callees.every((callee) => usesContext(source, callee, false));
  });
}

/** The function of that name, if it cannot work without the execution context as its first argument. */
export function functionNeedingContext(source: ScriptSource, dottedName: string): FunctionNode | undefined {
  const candidates = functionsNamed(source, dottedName);
  return candidates.every((candidate) => usesContext(source, candidate, true)) ? candidates[0] : undefined;
}
