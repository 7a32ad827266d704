import { UserError, type WebResourcePart } from "../../solution/door.js";
import { pathFrom } from "../files/paths.js";
import { shown } from "../files/read.js";
import type { Project } from "../project.js";
import type { Sources } from "../sources/read-sources.js";
import type { Handler } from "./handlers.js";
import { findResource } from "./references.js";
import type { Resource } from "./resources.js";

/** What the project ships has a publisher's prefix, unless it takes the place of a web resource that exists. */
function checkPrefix(name: string, project: Project, { sources }: Sources): void {
  const prefixes = new Set([project, ...sources].map(({ publisher }) => `${publisher.prefix}_`));
  prefixes.delete("_");
  if ([...prefixes].some((prefix) => name.startsWith(prefix) && name !== prefix)) return;
  throw new UserError(
    `${shown(project.configFile)}: the web resource "${name}" is not in the sources, so it must be a publisher's ` +
      `prefix (${[...prefixes].join(", ")}) and then a name, such as "${project.publisher.prefix}_/account.js".`,
  );
}

/** It keeps the id, since an environment knows it by that, and whatever else the config leaves unsaid. */
function takeOver(own: Resource, original: WebResourcePart): void {
  const { id, displayName, description, language, offline } = own;
  const dependencies = [...new Set([...original.dependencies, ...own.dependencies])];
  // A deployment writes the list whole, so one that the config adds to needs the source's entries too.
  const statedDependencies = own.dependencies.length > 0 ? dependencies : [];
  own.stated = { id, displayName, description, language, offline, dependencies: statedDependencies };
  own.id ??= original.id;
  own.displayName ??= original.displayName;
  own.description ??= original.description;
  own.language ??= original.language;
  own.offline ??= original.offline;
  own.dependencies = dependencies;
}

/** Adds to the project's own web resources those of its solutions that they do not replace. */
export function addSourceResources(resources: Resource[], project: Project, sources: Sources): void {
  const left = new Map(sources.webResources.map((part) => [part.name.toLowerCase(), part]));
  for (const own of resources) {
    const original = left.get(own.name.toLowerCase());
    left.delete(own.name.toLowerCase());
    if (original) takeOver(own, original);
    else if (own.name !== project.library?.name) checkPrefix(own.name, project, sources);
  }
  for (const { file, source, content, ...resource } of left.values()) {
    const sourceFile = pathFrom(project.folder, file);
    if (content) resources.push({ ...resource, content: Buffer.from(content), sourceFile, external: true });
  }
}

/**
 * Whether the build answers for a handler. Of a solution's, it does for those whose library the project brings, unless
 * the function was not in the file that this replaces either: then the form finds it in another library, or never did.
 */
export function isAnsweredFor(handler: Handler, resources: Resource[], { webResources }: Sources): boolean {
  if (!handler.isOfSolution) return true;
  const library = findResource(resources, handler.library);
  if (!library || library.external) return false;
  const original = webResources.find(({ name }) => name.toLowerCase() === library.name.toLowerCase())?.content;
  const lastName = handler.functionName.slice(handler.functionName.lastIndexOf(".") + 1);
  return !original || Buffer.from(original).includes(lastName);
}
