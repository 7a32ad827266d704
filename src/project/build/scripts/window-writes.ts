import { declaredNames, nodesIn, parseJavaScript, pathOf, type SyntaxNode } from "./syntax-tree.js";

const WINDOWS = new Set(["window", "globalThis", "self", "top", "parent"]);
/** Stands for a name that only running the code would show. */
export const ANY_NAME = "*";

/** The values that a node passes on, so that they can be written to under another name. */
function handedOn(node: SyntaxNode): (SyntaxNode | null)[] {
  if (node.type === "CallExpression") return node.arguments;
  if (node.type === "VariableDeclarator") return [node.init];
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate];
  if (node.type === "LogicalExpression" || node.type === "AssignmentExpression") return [node.left, node.right];
  return node.type === "ReturnStatement" ? [node.argument] : [];
}

/** Whether a script writes to, or hands on, the `this` of its top level: the window, but nothing in a module. */
export function writesThroughThis(code: string): boolean {
  const nodes = nodesIn(parseJavaScript(code));
  const scopes = nodes.filter(({ type }) => /^(Function|Class)(Declaration|Expression)$/.test(type));
  const isWindow = (node: SyntaxNode | null): boolean =>
    node?.type === "ThisExpression" && !scopes.some(({ start, end }) => start <= node.start && node.start < end);
  return nodes.some((node) =>
    node.type === "AssignmentExpression"
      ? node.left.type === "MemberExpression" && isWindow(node.left.object)
      : node.type === "CallExpression" && node.arguments.some(isWindow),
  );
}

/** The globals that code sets or adds to by itself: `window.X = …`, or `X.y = …` for an `X` that it does not declare. */
export function globalsWrittenBy(code: string): string[] {
  const nodes = nodesIn(parseJavaScript(code));
  const own = new Set(["this", "undefined", ...declaredNames(nodes)]);
  return nodes.flatMap((node) => {
    if (handedOn(node).some((value) => value?.type === "Identifier" && WINDOWS.has(value.name))) return [ANY_NAME];
    const isMerge = node.type === "CallExpression" && /^Object\.(assign|define)/.test(pathOf(node.callee).join("."));
    const target = isMerge ? node.arguments[0] : node.type === "AssignmentExpression" && node.left;
    const [root, member] = target ? pathOf(target) : [];
    if (root === undefined || (member === undefined && !isMerge)) return [];
    if (WINDOWS.has(root)) return [member ?? ANY_NAME];
    return own.has(root) ? [] : [root];
  });
}
