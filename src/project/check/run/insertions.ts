import { keyOf, type SyntaxNode } from "../../build/scripts/syntax-tree.js";
import { type FunctionNode, isFunction } from "../script-source.js";

/** The global through which probed code reaches its guard. */
export const PROBE = "__formwright";

const CAUGHT = `${PROBE}Error`;
/** Which argument of a promise's method gets the rejection. jQuery's have `fail`. */
const REJECTION_HANDLERS = new Map(Object.entries({ catch: 0, fail: 0, then: 1 }));
const LOOPS = ["WhileStatement", "DoWhileStatement", "ForStatement", "ForInStatement", "ForOfStatement"];

export interface Insertion {
  offset: number;
  text: string;
}

/** Text for both ends of a stretch of code. It never holds a line break, so that lines stay where they are. */
type Wrapping = [start: number, before: string, end?: number, after?: string];

/** A function's first argument is shown to the guard, since a callback may be handling an error. */
function wrapFunction({ body, params: [first] }: FunctionNode, site: number): Wrapping[] {
  const call = `${PROBE}.pass(${site}${first?.type === "Identifier" ? `,${first.name}` : ""})`;
  if (!body) return [];
  if (body.type !== "BlockStatement") return [[body.start, `(${call},`, body.end, ")"]];
  const directive = body.body.findLast((statement) => "directive" in statement && statement.directive);
  return [[directive?.end ?? body.start + 1, `;${call};`]];
}

/** `start` is that of the loop's labels, which must stay next to it. */
function wrapLoop(loop: SyntaxNode, start: number, site: number): Wrapping[] {
  const { body } = loop as { body: SyntaxNode };
  return [
    [start, `{${PROBE}.enter(${site});try{`, loop.end, `}finally{${PROBE}.leave(${site})}}`],
    [body.start, `{${PROBE}.pass(${site});`, body.end, "}"],
  ];
}

/** Shows the guard what leaves a block, whether the `catch` names it or not, and before a `finally` can drop it. */
function wrapTry(
  { block, handler, finalizer }: Extract<SyntaxNode, { type: "TryStatement" }>,
  site: number,
): Wrapping[] {
  const watched = handler && finalizer ? [block, handler.body] : [block];
  const after = `catch(${CAUGHT}){${PROBE}.pass(${site},${CAUGHT});throw ${CAUGHT}}}`;
  return watched.map(({ start, end }) => [start, "{try", end, after]);
}

function rejectionHandlerIn(node: SyntaxNode): SyntaxNode | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const position = REJECTION_HANDLERS.get(keyOf(node.callee.property, node.callee.computed));
  const handler = position === undefined ? undefined : node.arguments[position];
  return handler?.type === "SpreadElement" ? undefined : handler;
}

/** What to insert so that each loop, call, throw and catch tells the guard. `siteOf` numbers their offsets. */
export function probeInsertions(nodes: SyntaxNode[], siteOf: (offset: number) => number): Insertion[] {
  const labelStarts = new Map<SyntaxNode, number>();
  const wrappings = nodes.flatMap((node): Wrapping[] => {
    const start = labelStarts.get(node) ?? node.start;
    if (node.type === "LabeledStatement") labelStarts.set(node.body, start);
    if (isFunction(node)) return wrapFunction(node, siteOf(node.start));
    if (LOOPS.includes(node.type)) return wrapLoop(node, start, siteOf(node.start));
    if (node.type === "TryStatement") return wrapTry(node, siteOf((node.handler ?? node).start));
    const handler = rejectionHandlerIn(node);
    if (handler) return [[handler.start, `${PROBE}.watched((`, handler.end, "))"]];
    if (node.type !== "ThrowStatement") return [];
    return [[node.argument.start, ` ${PROBE}.raise(${siteOf(node.start)},(`, node.argument.end, "))"]];
  });
  const openings = wrappings.map(([offset, text]) => ({ offset, text }));
  const closings = wrappings.flatMap(([, , offset, text]) => (offset && text ? { offset, text } : []));
  // At one offset, what ends there is closed from the inside out, and then what starts there is opened.
  return [...closings.reverse(), ...openings].sort((first, second) => first.offset - second.offset);
}
