import type { Resource } from "../build/resources.js";
import { nodesIn, parseJavaScript, type SyntaxNode } from "../build/scripts/syntax-tree.js";
import { originalPosition, type Position } from "../build/source-map.js";
import { LIBRARY_GLOBAL } from "../config/library.js";
import { webResourceText } from "../files/encoding.js";
import type { Place } from "./finding.js";

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
const LONGEST_CODE = 120;
const ABOUT_FORMS = /\bXrm\b|formContext|api\/data/i;
const PACKAGE_FILE = /(^|\/)node_modules\/|^\.\.\/(.*\/)?dist\//;

export type FunctionNode = Extract<SyntaxNode, { params: unknown; async: boolean }>;

export function isFunction(node: SyntaxNode | null | undefined): node is FunctionNode {
  return ["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"].includes(node?.type ?? "");
}

const sources = new WeakMap<Resource, ScriptSource>();

/** A web resource's text and syntax, read once. */
export class ScriptSource {
  readonly text: string;
  readonly #lineStarts: number[];
  /** Whether all of it is a library, such as jQuery or our own. */
  readonly isLibrary: boolean;
  #nodes: SyntaxNode[] | undefined;

  static of(resource: Resource): ScriptSource {
    if (!sources.has(resource)) sources.set(resource, new ScriptSource(resource));
    return sources.get(resource)!;
  }

  private constructor(readonly resource: Resource) {
    this.text = webResourceText(resource);
    this.#lineStarts = [0, ...Array.from(this.text.matchAll(LINE_BREAK), (end) => end.index + end[0].length)];
    const isOurs = resource.functions?.some((name) => name.startsWith(`${LIBRARY_GLOBAL}.`)) ?? false;
    const looksPublished = /jquery|\.min\b/i.test(resource.name) || /^\s*\/\*!|@license/.test(this.text);
    this.isLibrary = isOurs || (looksPublished && !ABOUT_FORMS.test(this.text));
  }

  /** Each before those that lie in it. */
  get nodes(): SyntaxNode[] {
    return (this.#nodes ??= this.resource.type === "js" ? nodesIn(parseJavaScript(this.text)) : []);
  }

  positionOf(offset: number): Position {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.#lineStarts[low]! + 1 };
  }

  offsetOf({ line, column }: Position): number {
    return (this.#lineStarts[line - 1] ?? 0) + column - 1;
  }

  placeOf(offset: number): Place {
    const position = this.positionOf(offset);
    const { file, line } = originalPosition(this.resource, position) ?? { ...position, file: this.resource.name };
    const start = Math.max(offset - position.column + 1, offset - LONGEST_CODE);
    const code = this.text.slice(start, this.#lineStarts[position.line]).trim().slice(0, LONGEST_CODE);
    return { file: /\.zip\//i.test(file) ? this.resource.name : file, line, code };
  }

  /** Whether the code there is a library's, such as jQuery or our own, and so nothing that its users would mend. */
  isLibraryAt(offset: number): boolean {
    if (!this.resource.sourceMap) return this.isLibrary;
    const origin = originalPosition(this.resource, this.positionOf(offset));
    return !origin || PACKAGE_FILE.test(origin.file);
  }

  /** The functions around that offset, the outermost first. */
  functionsAt(offset: number): FunctionNode[] {
    return this.nodes.filter(isFunction).filter(({ start, end }) => start <= offset && offset < end);
  }
}
