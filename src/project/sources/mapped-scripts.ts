import { basename, join } from "node:path";
import { grouped, type WebResourcePart } from "../../solution/door.js";
import type { Place } from "./find-solutions.js";
import { readWithinLimit } from "./folder-files.js";

const SCRIPT = /\.js$/i;
const PREFIX = /^[a-z\d]+_\/?/;
/** A module is what a bundler or Node reads, and no form could load it. */
const MODULE = /^(import[\s{*"']|export[\s{*]|module\.exports\b|(const|let|var) .*= require\()/m;

/** Every script in the sources' folders, within a solution or not. */
export function scriptFilesAt(places: readonly Place[]): string[] {
  const files = places.flatMap(({ path, names = [] }) =>
    names.filter((name) => SCRIPT.test(name)).map((name) => join(path, name)),
  );
  return [...new Set(files)];
}

/** What the path of a web resource's file may end in, the surest first. */
function endingsOf({ name }: WebResourcePart): string[] {
  const whole = `${name.toLowerCase().replace(SCRIPT, "")}.js`;
  const lastPart = whole.slice(whole.lastIndexOf("/") + 1);
  // Without its folders a name says too little, unless it has the prefix.
  const isTelling = lastPart.startsWith(whole.slice(0, whole.indexOf("_") + 1));
  return [whole, whole.replace(PREFIX, ""), ...(isTelling ? [lastPart] : [])].map((ending) => `/${ending}`);
}

function findScript(
  resource: WebResourcePart,
  byName: Map<string, string[]>,
): Pick<WebResourcePart, "file" | "content"> | undefined {
  for (const ending of endingsOf(resource)) {
    const [first, ...others] = (byName.get(basename(ending)) ?? [])
      .filter((file) => file.replaceAll("\\", "/").toLowerCase().endsWith(ending))
      .map((file) => ({ file, content: readWithinLimit(file) }))
      .filter(({ content }) => !MODULE.test(content.toString()));
    if (first) return others.every(({ content }) => content.equals(first.content)) ? first : undefined;
  }
  return undefined;
}

/**
 * The packer's mapping file lets a team keep its scripts outside the unpacked solution, which then only describes them.
 * Such a script gets the file that is named after it, unless several different ones are.
 */
export function withMappedScripts(resources: WebResourcePart[], scriptFiles: string[]): WebResourcePart[] {
  const taken = new Set(resources.map(({ file }) => file));
  const free = scriptFiles.filter((file) => !taken.has(file));
  const byName = grouped(free, (file) => basename(file));
  return resources.map((resource) =>
    resource.content || resource.type !== "js" ? resource : { ...resource, ...findScript(resource, byName) },
  );
}
