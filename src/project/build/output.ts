import { gzipSync } from "node:zlib";
import type { Files } from "../files/write.js";
import type { Project } from "../project.js";
import { UserError } from "../../solution/door.js";
import type { Build } from "./build.js";
import type { Resource } from "./resources.js";

/** What a build without errors has for the project's solution. */
export interface Solution {
  project: Project;
  resources: Resource[];
}

/** Throws a build's errors. */
export function toSolution({ project, resources, errors }: Build): Solution {
  if (!project || errors.length > 0) throw new UserError(errors.join("\n"));
  const own = resources.filter(({ external }) => !external);
  // The order in the config has no meaning, so it does not reach the solution's bytes.
  return { project, resources: own.sort((first, second) => (first.name < second.name ? -1 : 1)) };
}

/** Each web resource under its own name. A script's minified form lies beside it. */
export function outputFiles(resources: Resource[]): Files {
  const files: Files = new Map(resources.map(({ name, content, readable }) => [name, readable ?? content]));
  for (const { name, content } of resources.filter(({ readable }) => readable)) {
    const minifiedName = `${name.replace(/\.js$/i, "")}.min.js`;
    if (files.has(minifiedName)) throw new UserError(`${minifiedName} is the minified ${name}. Rename one of them.`);
    files.set(minifiedName, content);
  }
  return files;
}

export function sizeLines(resources: Resource[]): string[] {
  const width = Math.max(...resources.map(({ name }) => name.length));
  const bytes = ({ length }: Buffer): string => `${length.toLocaleString("en").padStart(9)} B`;
  return resources.map(
    ({ name, content }) => `${name.padEnd(width)}${bytes(content)}${bytes(gzipSync(content))} gzipped`,
  );
}
