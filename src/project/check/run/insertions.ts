import type { SyntaxNode } from "../../build/scripts/syntax-tree.js";
import { type FunctionNode, isFunction } from "../script-source.js";

/** The global through which probed code reaches its guard. */
export const PROBE = "__formwright";

const LOOPS = ["WhileStatement", "DoWhileStatement", "ForStatement", "ForInStatement", "ForOfStatement"];

export interface Insertion {
  offset: number;
  text: string;
}

/** Text for both ends of a stretch of code. It never holds a line break, so that lines stay where they are. */
type Wrapping = [start: number, before: string, end?: number, after?: string];

/** The call at the start of a function or a catch, which shows the guard an error that is being handled. */
function passing(site: number, parameter: SyntaxNode | null | undefined): string {
  return `${PROBE}.pass(${site}${parameter?.type === "Identifier" ? `,${parameter.name}` : ""})`;
}

function wrapFunction({ body, params }: FunctionNode, site: number): Wrapping[] {
  const call = passing(site, params[0]);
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

/** What to insert so that each loop, call, throw and catch tells the guard. `siteOf` numbers their offsets. */
export function probeInsertions(nodes: SyntaxNode[], siteOf: (offset: number) => number): Insertion[] {
  const labelStarts = new Map<SyntaxNode, number>();
  const wrappings = nodes.flatMap((node): Wrapping[] => {
    const start = labelStarts.get(node) ?? node.start;
    if (node.type === "LabeledStatement") labelStarts.set(node.body, start);
    if (isFunction(node)) return wrapFunction(node, siteOf(node.start));
    if (LOOPS.includes(node.type)) return wrapLoop(node, start, siteOf(node.start));
    if (node.type === "CatchClause") return [[node.body.start + 1, `${passing(siteOf(node.start), node.param)};`]];
    if (node.type !== "ThrowStatement") return [];
    return [[node.argument.start, ` ${PROBE}.raise(${siteOf(node.start)},(`, node.argument.end, "))"]];
  });
  const openings = wrappings.map(([offset, text]) => ({ offset, text }));
  const closings = wrappings.flatMap(([, , offset, text]) => (offset && text ? { offset, text } : []));
  // At one offset, what ends there is closed from the inside out, and then what starts there is opened.
  return [...closings.reverse(), ...openings].sort((first, second) => first.offset - second.offset);
}
