import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { isAbsolute, resolve } from "node:path";
import { pathFrom } from "../files/paths.js";

/** A source map of version 3. In a resource, its `sources` start at the project's folder. */
export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** Lines and columns count from 1, as in a stack trace. */
export interface Position {
  line: number;
  column: number;
}

export interface SourcePosition extends Position {
  /** From the project's folder, with forward slashes. */
  file: string;
}

/** What a resource knows of where its content came from. */
export interface Origin {
  /** The map of a built script's content, which has no comment that points to it. */
  sourceMap?: SourceMap;
  /** The entry of a script, or the file that ships as it is, from the project's folder. */
  sourceFile?: string;
}

const traces = new WeakMap<SourceMap, TraceMap>();

/** Where a position in a resource's content was written. Code that the bundler added has no such place. */
export function originalPosition({ sourceMap, sourceFile }: Origin, position: Position): SourcePosition | undefined {
  if (!sourceMap) return sourceFile === undefined ? undefined : { file: sourceFile, ...position };
  if (position.line < 1) return undefined;
  const trace = traces.get(sourceMap) ?? new TraceMap({ ...sourceMap, version: 3 });
  traces.set(sourceMap, trace);
  const found = originalPositionFor(trace, { line: position.line, column: Math.max(position.column - 1, 0) });
  return found.source === null ? undefined : { file: found.source, line: found.line, column: found.column + 1 };
}

/** The same map for a reader in `to`. Its `sources` start at `from`. */
export function moved(map: SourceMap, from: string, to: string): SourceMap {
  const sources = map.sources.map((source) => pathFrom(to, isAbsolute(source) ? source : resolve(from, source)));
  const { version, sourcesContent, names, mappings } = map;
  return { version, sources, sourcesContent, names, mappings };
}

export function withMapAt(code: Buffer, url: string): Buffer {
  return Buffer.concat([code, Buffer.from(`\n//# sourceMappingURL=${url}\n`)]);
}

/** A debugger lists these sources under the origin "formwright", apart from the platform's thousands. */
export function withInlineMap(code: Buffer, map: SourceMap): Buffer {
  const json = JSON.stringify({ ...map, sourceRoot: "formwright:///" });
  return withMapAt(code, `data:application/json;charset=utf-8;base64,${Buffer.from(json).toString("base64")}`);
}
