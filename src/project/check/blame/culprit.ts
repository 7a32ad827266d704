import { declaredNames, keyOf, nodesIn, pathOf, type SyntaxNode } from "../../build/scripts/syntax-tree.js";
import { isFunction } from "../script-source.js";
import { type Frame, onSameLine } from "./frame.js";

const TEST_FOR_ABSENCE = /![\w$]|(?<![!=])===?\s*["']?(null|undefined)\b/;

/** The expression whose property could not be read: `a.b` in `a.b.c`. */
export function ownerOf(property: string, frame: Frame): SyntaxNode | undefined {
  const { source, offset } = frame;
  const members = source.nodes.filter((node) => node.type === "MemberExpression");
  const distance = (node: (typeof members)[number]): number => Math.abs(node.property.start - offset);
  return members
    .filter((node) => [property, "*"].includes(keyOf(node.property, node.computed)))
    .filter((node) => onSameLine(frame, { source, offset: node.property.start }))
    .sort((first, second) => distance(first) - distance(second))[0]?.object;
}

/** The last name in an expression, with what a variable was set to in its place. */
export function lastNameIn(owner: SyntaxNode, frame: Frame): string | undefined {
  const [value = owner] = owner.type === "Identifier" ? valuesOf(owner.name, scopeAt(frame)) : [];
  if (value?.type === "MemberExpression") return keyOf(value.property, value.computed);
  return value?.type === "Identifier" ? value.name : undefined;
}

/** Whether it is a variable of the running function that only ever holds a literal, so that no data is to blame. */
export function isSelfMade(owner: SyntaxNode, frame: Frame): boolean {
  const [name] = pathOf(owner);
  const scope = scopeAt(frame);
  const isLiteral = (value: SyntaxNode | null): boolean =>
    !value || nodesIn(value).every((node) => !/Call|Member|Await|New|This/.test(node.type) && !isVariable(node, value));
  if (name === undefined) return isLiteral(owner);
  const uses = scope.filter((node) => node.type === "Identifier" && node.name === name);
  const values = valuesOf(name, scope);
  // Its declaration, and the use that failed.
  return uses.length === 2 && values.length === 1 && values.every(isLiteral) && !isLoopVariable(name, scope);
}

/** Whether it is a variable of the running function that is given its one value by the call at `call`. */
export function holdsResultOf(call: Frame | undefined, owner: SyntaxNode, frame: Frame): boolean {
  if (owner.type !== "Identifier" || call?.source !== frame.source) return false;
  const scope = scopeAt(frame);
  const [value, ...others] = valuesOf(owner.name, scope);
  const isAssigned = scope.some(
    (node) => node.type === "AssignmentExpression" && pathOf(node.left).join(".") === owner.name,
  );
  if (value?.type !== "CallExpression" || others.length > 0 || isAssigned) return false;
  return value.callee.start <= call.offset && call.offset <= value.callee.end;
}

/** Whether a script throws here because it has tested a value, and found none. */
export function isThrownForAbsence({ source, offset }: Frame): boolean {
  const around = source.nodes.filter(({ start, end }) => start <= offset && offset < end);
  const branch = around.findLast((node) => node.type === "IfStatement" || isFunction(node));
  if (branch?.type !== "IfStatement" || !around.some(({ type }) => type === "ThrowStatement")) return false;
  const test = source.text.slice(branch.test.start, branch.test.end);
  return around.includes(branch.consequent) && TEST_FOR_ABSENCE.test(test);
}

export function isDeclaredIn({ source }: Frame, name: string): boolean {
  return declaredNames(source.nodes).includes(name);
}

function isVariable(node: SyntaxNode, within: SyntaxNode): boolean {
  const isKey = nodesIn(within).some((other) => other.type === "Property" && !other.shorthand && other.key === node);
  return node.type === "Identifier" && node.name !== "undefined" && !isKey;
}

function isLoopVariable(name: string, scope: SyntaxNode[]): boolean {
  return scope.some((node) => node.type === "ForOfStatement" && declaredNames(nodesIn(node.left)).includes(name));
}

function scopeAt({ source, offset }: Frame): SyntaxNode[] {
  const running = source.functionsAt(offset).at(-1);
  return running ? nodesIn(running) : [];
}

function valuesOf(name: string, scope: SyntaxNode[]): (SyntaxNode | null)[] {
  return scope.flatMap((node) =>
    node.type === "VariableDeclarator" && pathOf(node.id)[0] === name ? [node.init] : [],
  );
}
