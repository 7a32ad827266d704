import { join } from "node:path";
import { readBytes } from "../files/read.js";
import { findConfig, loadProject, type Project, TSCONFIG_FILE } from "../project.js";
import { UserError } from "../../solution/door.js";
import { checkGenerated } from "./check-generated.js";
import { checkRibbons } from "./check-ribbons.js";
import { readFormHandlers, readRibbons, ribbonHandlers } from "./handlers.js";
import { checkDependencies, checkGlobals, checkHandlers, withoutWindow } from "./references.js";
import { checkSize, fileResource, libraryResource, type Resource } from "./resources.js";

export interface BuildOptions {
  /** Default true. */
  minify?: boolean;
  /** Whether a type error is an error. Default true. */
  typeCheck?: boolean;
}

export interface Build {
  /** Missing when the config cannot be read. */
  project?: Project;
  /** Scripts, other files and the library. With errors, those that could be built. */
  resources: Resource[];
  errors: string[];
  warnings: string[];
  /** The files and folders whose change calls for another build. Some may not exist. */
  watchFiles: string[];
}

function namedFiles(project: Project): string[] {
  return [
    join(project.folder, TSCONFIG_FILE),
    project.metadata,
    project.generated,
    ...(project.rows ? [project.rows] : []),
    ...project.scripts.map(({ entry }) => entry),
    ...[...project.webResources, ...project.forms, ...project.ribbons].map(({ file }) => file),
  ];
}

async function addScripts(result: Build, project: Project, options: Required<BuildOptions>): Promise<void> {
  const entries = project.scripts.map(({ entry }) => entry);
  // TypeScript passes over a missing entry in silence.
  entries.forEach(readBytes);
  // Loading TypeScript takes most of a second, which a command that does not build should not pay.
  const { createCompiler } = await import("./compiler.js");
  const { bundle, minified } = await import("./bundle.js");
  const compiler = createCompiler(project.folder, entries);
  result.watchFiles.push(...compiler.files);
  result.errors.push(...compiler.errors(options.typeCheck));
  if (result.errors.length > 0) return;

  const assigned = new Map<string, string[]>();
  for (const script of project.scripts) {
    const { entry, global, ...resource } = script;
    const { code, exports, files, warnings } = await bundle(script, compiler);
    const fullName = (member: string): string => withoutWindow(`${global}.${member}`);
    assigned.set(script.name, exports.map(fullName));
    result.watchFiles.push(...files);
    result.warnings.push(...warnings);
    result.resources.push({
      ...resource,
      type: "js",
      content: Buffer.from(options.minify ? await minified(code) : code),
      readable: Buffer.from(code),
      functions: compiler.functions(entry).map(fullName),
    });
  }
  result.errors.push(...checkGlobals(assigned));
}

async function addResources(result: Build, project: Project, options: Required<BuildOptions>): Promise<void> {
  if (project.scripts.length > 0) await addScripts(result, project, options);
  result.warnings.push(...checkGenerated(project, result.errors));
  if (result.errors.length > 0) return;
  result.resources.push(...project.webResources.map(fileResource));
  if (project.library) result.resources.push(libraryResource(project.library, options.minify));
  result.resources.forEach(checkSize);

  const formHandlers = readFormHandlers(project);
  const ribbons = readRibbons(project);
  const handlers = [...formHandlers, ...ribbons.flatMap(ribbonHandlers)];
  const { errors, warnings } = checkHandlers(handlers, project, result.resources);
  result.errors.push(...errors);
  result.warnings.push(
    ...warnings,
    ...checkDependencies(project, result.resources),
    ...checkRibbons(ribbons, result.resources),
  );
}

/**
 * Reads the config at `location` afresh and builds the project in memory. A mistake in the project is reported in
 * `errors`, not thrown, so that a watcher can show it and go on.
 */
export async function build(location?: string, { minify = true, typeCheck = true }: BuildOptions = {}): Promise<Build> {
  const configFile = findConfig(location);
  const result: Build = { resources: [], errors: [], warnings: [], watchFiles: [configFile] };
  try {
    result.project = loadProject(configFile);
    result.watchFiles.push(...namedFiles(result.project));
    await addResources(result, result.project, { minify, typeCheck });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    result.errors.push(error.message);
  }
  return {
    ...result,
    errors: [...new Set(result.errors)],
    warnings: [...new Set(result.warnings)],
    watchFiles: [...new Set(result.watchFiles)],
  };
}
