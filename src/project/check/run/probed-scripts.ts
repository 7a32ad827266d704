import { Script } from "node:vm";
import type { Resource } from "../../build/resources.js";
import type { Position } from "../../build/source-map.js";
import { resourceNameIn, type WebResources } from "../../window/web-resources.js";
import type { Frame } from "../blame/frame.js";
import { ScriptSource } from "../script-source.js";
import { type Insertion, probeInsertions } from "./insertions.js";

const STACK_FRAME = /^\s+at .*?(https:\/\/[^\s()]+?):(\d+):(\d+)[),]?/gm;
/** The stack of a script that does not compile starts with its place. */
const SYNTAX_ERROR = /^(https:\/\/\S+):(\d+)\n/;

interface Probed {
  code: string;
  insertions: Insertion[];
}

function compiles(code: string): boolean {
  try {
    return Boolean(new Script(code));
  } catch {
    return false;
  }
}

/** The project's scripts with calls of the guard in them, and the way back from those to what was written. */
export class ProbedScripts {
  /** By the number that a probe passes. */
  readonly sites: Frame[] = [];
  readonly #probed = new Map<Resource, Probed>();

  constructor(private readonly resources: WebResources<Resource>) {}

  codeOf(resource: Resource): string {
    if (!this.#probed.has(resource)) this.#probed.set(resource, this.#probe(ScriptSource.of(resource)));
    return this.#probed.get(resource)!.code;
  }

  /** The frames of a stack that lie in web resources, the innermost first. */
  framesOf(stack: unknown): Frame[] {
    if (typeof stack !== "string") return [];
    const header = SYNTAX_ERROR.exec(stack);
    return (header ? [header] : [...stack.matchAll(STACK_FRAME)]).flatMap(([, url = "", line, column = 1]) => {
      const resource = URL.canParse(url) && this.resources.find(resourceNameIn(new URL(url)) ?? "");
      return resource ? this.#frameAt(resource, { line: Number(line), column: Number(column) }) : [];
    });
  }

  #probe(source: ScriptSource): Probed {
    const { text, nodes } = source;
    const insertions = probeInsertions(nodes, (offset) => this.sites.push({ source, offset }) - 1);
    const pieces = insertions.map((item, index) => text.slice(insertions[index - 1]?.offset, item.offset) + item.text);
    const code = pieces.join("") + text.slice(insertions.at(-1)?.offset);
    return compiles(code) ? { code, insertions } : { code: text, insertions: [] };
  }

  #frameAt(resource: Resource, position: Position): Frame {
    const source = ScriptSource.of(resource);
    const lineStart = source.offsetOf({ ...position, column: 1 });
    let offset = source.offsetOf(position);
    for (const insertion of this.#probed.get(resource)?.insertions ?? []) {
      if (insertion.offset >= offset) break;
      if (insertion.offset >= lineStart) offset = Math.max(insertion.offset, offset - insertion.text.length);
    }
    return { source, offset };
  }
}
