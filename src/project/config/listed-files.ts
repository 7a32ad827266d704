import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type * as Globbing from "tinyglobby";
import { readResxName, TYPE_NAMES, typeOfFile, UserError, type WebResourceType } from "../../solution/door.js";
import { isWithin, pathFrom } from "../files/paths.js";
import { shown } from "../files/read.js";
import { check } from "../files/checked-json.js";
import { type Config, webResourceName } from "./config.js";

type Listed = Config["webResources"][number];
export type WebResourceFile = Listed & { type: WebResourceType };

const WILDCARD = /[*?{]/;
/** Windows leaves these in any folder of images. */
const SYSTEM_FILE = /^(thumbs\.db|desktop\.ini)$/i;

/** What the patterns among the config's `webResources` have found, besides their files. */
export interface Patterns {
  /** Where a new file may match. */
  folders: string[];
  /** Matches of no type that Dataverse stores. */
  skipped: string[];
}

interface Search {
  /** The folder before the first wildcard. Names start below it. */
  base: string;
  files: string[];
}

/** A folder stands for all that is in it. A file's own name can look like a pattern. */
function patternOf(file: string, folder: string): string | undefined {
  const path = file.replaceAll("\\", "/");
  if (!existsSync(resolve(folder, path))) return WILDCARD.test(path) ? path : undefined;
  return statSync(resolve(folder, path)).isDirectory() ? `${path}/**` : undefined;
}

function search(pattern: string, folder: string, output: string): Search {
  // Most projects have no pattern, and need not load this.
  const { globSync } = createRequire(import.meta.url)("tinyglobby") as typeof Globbing;
  const steps = pattern.split("/");
  const firstWild = steps.findIndex((step) => WILDCARD.test(step));
  const base = resolve(folder, steps.slice(0, firstWild).join("/"));
  const matches = globSync(steps.slice(firstWild).join("/"), {
    cwd: base,
    caseSensitiveMatch: false,
    expandDirectories: false,
    ignore: "**/node_modules",
  });
  // What an earlier build wrote is no source, unless the pattern itself points there.
  const isBuilt = (file: string): boolean => isWithin(output, file) && !isWithin(output, base);
  const files = matches.sort().map((match) => join(base, match));
  return { base, files: files.filter((file) => !SYSTEM_FILE.test(basename(file)) && !isBuilt(file)) };
}

function foldersBetween(base: string, file: string): string[] {
  return dirname(file) === base ? [] : [dirname(file), ...foldersBetween(base, dirname(file))];
}

function resourceFor(file: string, base: string, listed: Listed): Listed {
  const wanted = `${listed.name.replace(/(?<![_/])$/, "/")}${pathFrom(base, file)}`;
  const name = check(webResourceName, wanted, `${shown(file)} needs another file name: that of its web resource`);
  return { ...listed, file, name, dependencies: listed.dependencies.filter((dependency) => dependency !== name) };
}

function typed(listed: Listed, source: string): WebResourceFile {
  const type = listed.type ?? typeOfFile(listed.file);
  if (!type) {
    throw new UserError(
      `${source} is no type of file that Dataverse stores. Give it a "type": ${TYPE_NAMES.join(", ")}.`,
    );
  }
  const stated =
    type === "resx" ? (readResxName(listed.name).language ?? readResxName(listed.file).language) : undefined;
  return { ...listed, type, language: listed.language ?? stated };
}

/** The config's `webResources`, with one for each file that a pattern finds. A file that is listed by name is as listed. */
export function listFiles(config: Config, configFile: string): { files: WebResourceFile[]; patterns: Patterns } {
  const folder = dirname(configFile);
  const absolute = (path: string): string => resolve(folder, path.replaceAll("\\", "/"));
  const named = config.webResources.filter(({ file }) => !patternOf(file, folder));
  const taken = new Set([...named.map(({ file }) => file), ...config.scripts.map(({ entry }) => entry)].map(absolute));
  const patterns: Patterns = { folders: [], skipped: [] };

  const files = config.webResources.flatMap((listed, index) => {
    const source = `${shown(configFile)}: webResources[${index}]`;
    const pattern = patternOf(listed.file, folder);
    check(webResourceName, pattern ? listed.name.replace(/\/$/, "") : listed.name, `${source}.name`);
    if (!pattern) return typed({ ...listed, file: absolute(listed.file) }, source);
    if (listed.id) throw new UserError(`${source} is a pattern, so it can have no "id". List that file by itself.`);
    const { base, files: found } = search(pattern, folder, absolute(config.output));
    if (found.length === 0) throw new UserError(`${source}: no file matches ${listed.file}. Correct or remove it.`);
    const isStorable = (file: string): boolean => (listed.type ?? typeOfFile(file)) !== undefined;
    const free = found.filter((file) => !taken.has(file));
    for (const file of free) taken.add(file);
    patterns.folders.push(...new Set([base, ...found.flatMap((file) => foldersBetween(base, file))]));
    patterns.skipped.push(...free.filter((file) => !isStorable(file)));
    return free.filter(isStorable).map((file) => typed(resourceFor(file, base, listed), source));
  });
  return { files, patterns };
}
