import { basename, dirname, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Files } from "../files/write.js";
import type { Project } from "../project.js";
import { UserError } from "../../solution/door.js";
import type { Build } from "./build.js";
import type { Resource } from "./resources.js";
import { moved, type SourceMap, withInlineMap, withMapAt } from "./source-map.js";

const BUILT_MARK = "// Built by formwright. The next build replaces this file.";
/** How the library's own script starts, and every script of the first release. */
const UNMARKED_BUNDLE = /^(this\b.*\r?\n)*\(function \((exports)?\) \{\s+'use strict';/;

/** What a build without errors has for the project's solution. */
export interface Solution {
  project: Project;
  resources: Resource[];
  /** The files and folders that it was made from. */
  inputs: string[];
}

/** Throws a build's errors. */
export function toSolution({ project, resources, errors, watchFiles }: Build): Solution {
  if (!project || errors.length > 0) throw new UserError(errors.join("\n"));
  const own = resources.filter(({ external }) => !external);
  // The order in the config has no meaning, so it does not reach the solution's bytes.
  return { project, inputs: watchFiles, resources: own.sort((first, second) => (first.name < second.name ? -1 : 1)) };
}

function minifiedName(name: string): string {
  return `${name.replace(/\.js$/i, "")}.min.js`;
}

/** The files of a built script, the readable one first. */
export function scriptFileNames(name: string): string[] {
  return [name, minifiedName(name), `${name}.map`, `${minifiedName(name)}.map`];
}

/** Whether a build wrote a script's files, which `present` holds by name. */
export function isBuiltScript([readable = "", minified = ""]: string[], present: Map<string, Buffer>): boolean {
  const text = present.get(readable)?.toString() ?? "";
  return text.includes(BUILT_MARK) || (UNMARKED_BUNDLE.test(text) && present.has(minified));
}

/** The minified script is byte for byte what ships, so only the readable one names its map. */
function filesOf(resource: Resource, { project, folder, inlineMaps }: Destination): [string, string | Buffer][] {
  const { name, content, sourceMap, readable, readableMap } = resource;
  if (!readable) return [[name, content]];
  if (!sourceMap || !readableMap)
    return [
      [name, readable],
      [minifiedName(name), content],
    ];
  const mapFile = (file: string, map: SourceMap): [string, string] => [
    `${file}.map`,
    JSON.stringify({ file: basename(file), ...moved(map, project.folder, dirname(resolve(folder, file))) }),
  ];
  const marked = Buffer.concat([readable, Buffer.from(`\n${BUILT_MARK}`)]);
  return [
    [name, inlineMaps ? withInlineMap(marked, readableMap) : withMapAt(marked, `${basename(name)}.map`)],
    mapFile(name, readableMap),
    [minifiedName(name), content],
    mapFile(minifiedName(name), sourceMap),
  ];
}

export interface Destination {
  project: Project;
  folder: string;
  /** Whether a readable script holds its map, for a browser that is given that one file. */
  inlineMaps?: boolean;
}

/** Each web resource under its own name. A script's minified form lies beside it, and the source map of each. */
export function outputFiles(resources: Resource[], destination: Destination): Files {
  const files: Files = new Map();
  const owners = new Map<string, string>();
  for (const resource of resources) {
    for (const [file, content] of filesOf(resource, destination)) {
      const other = owners.get(file.toLowerCase());
      if (other) throw new UserError(`${other} and ${resource.name} both need the file ${file}. Rename one of them.`);
      owners.set(file.toLowerCase(), resource.name);
      files.set(file, content);
    }
  }
  return files;
}

export function sizeLines(resources: Resource[]): string[] {
  const width = Math.max(...resources.map(({ name }) => name.length));
  const bytes = ({ length }: Buffer): string => `${length.toLocaleString("en", { useGrouping: "min2" }).padStart(9)} B`;
  return resources.map(
    ({ name, content }) => `${name.padEnd(width)}${bytes(content)}${bytes(gzipSync(content))} gzipped`,
  );
}
