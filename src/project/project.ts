import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { shown } from "./files/read.js";
import { UserError } from "../solution/door.js";
import { type Config, CONFIG_FILE, readConfig } from "./config/config.js";
import { type Library, libraryOf } from "./config/library.js";
import { listFiles, type Patterns, type WebResourceFile } from "./config/listed-files.js";
import { checkNames } from "./config/names.js";

export const TSCONFIG_FILE = "tsconfig.json";

export type Script = Config["scripts"][number];

/** A checked config, with every path absolute. */
export interface Project extends Omit<Config, "webResources" | "library"> {
  configFile: string;
  folder: string;
  webResources: WebResourceFile[];
  patterns: Patterns;
  library?: Library;
}

function findUpwards(folder: string): string | undefined {
  const file = join(folder, CONFIG_FILE);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : findUpwards(dirname(folder));
}

export function nearestConfig(): string | undefined {
  return findUpwards(process.cwd());
}

/** The config at `location`, a file or its folder. Without one, the nearest from the current folder upwards. */
export function findConfig(location?: string): string {
  if (location !== undefined) {
    const isFolder = statSync(location, { throwIfNoEntry: false })?.isDirectory();
    return resolve(location, isFolder ? CONFIG_FILE : "");
  }
  const file = nearestConfig();
  if (!file) throw new UserError(`There is no ${CONFIG_FILE} here. Run "formwright init", or pass --project.`);
  return file;
}

export function toProject(config: Config, configFile: string): Project {
  const folder = dirname(configFile);
  // A config written on Windows may have backslashes, and has to build on other systems too.
  const absolute = (path: string): string => resolve(folder, path.replaceAll("\\", "/"));
  const located = <Item extends { file: string }>(item: Item): Item => ({ ...item, file: absolute(item.file) });

  const { files: webResources, patterns } = listFiles(config, configFile);
  checkNames({ ...config, webResources }, shown(configFile));

  return {
    ...config,
    configFile,
    folder,
    sources: config.sources.map(absolute),
    scripts: config.scripts.map((script) => ({ ...script, entry: absolute(script.entry) })),
    webResources,
    patterns,
    library: libraryOf(config),
    forms: config.forms.map(located),
    ribbons: config.ribbons.map(located),
    metadata: absolute(config.metadata),
    rows: config.rows && absolute(config.rows),
    customApis: config.customApis && absolute(config.customApis),
    generated: absolute(config.generated),
    output: absolute(config.output),
  };
}

/** Reads and checks the config alone: the files that it names are read by whatever needs them. */
export function loadProject(location?: string): Project {
  const configFile = findConfig(location);
  return toProject(readConfig(configFile), configFile);
}
