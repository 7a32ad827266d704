import { join } from "node:path";
import { findConfig, loadProject, type Project, TSCONFIG_FILE } from "../project.js";
import { UserError } from "../../solution/door.js";
import { checkFiles } from "./check-files.js";
import { partialForms, readForms } from "../sources/read-forms.js";
import { labelLanguages, readSources } from "../sources/read-sources.js";
import { checkGenerated } from "./check-generated.js";
import { checkRibbons } from "./check-ribbons.js";
import { formHandlers, readRibbons, ribbonHandlers, solutionRibbonHandlers } from "./handlers.js";
import { checkParameters } from "./no-code/check-parameters.js";
import { checkDependencies, checkHandlers } from "./references.js";
import { checkSize, fileResource, libraryResource, type Resource, withDependencyLanguages } from "./resources.js";
import { withExtendedConfigs } from "./scripts/extended-configs.js";
import { KeptBundles } from "./scripts/kept-bundles.js";
import { withInlineMap } from "./source-map.js";
import { addSourceResources, isAnsweredFor } from "./source-resources.js";

export interface BuildOptions {
  /** Default true. */
  minify?: boolean;
  /** Whether a type error is an error. Default true. */
  typeCheck?: boolean;
  /** Whether what ships of a script holds its map. Default false. */
  sourceMaps?: boolean;
  /** Whether to warn of what `check` finds without a run. Default true. */
  lint?: boolean;
  /** What a watcher has left of its earlier builds. */
  kept?: KeptBundles;
}

export interface Build {
  /** Missing when the config cannot be read. */
  project?: Project;
  /** Scripts, other files, the library, and what the sources bring. With errors, those that could be built. */
  resources: Resource[];
  errors: string[];
  warnings: string[];
  /** The files and folders whose change calls for another build. Some may not exist. */
  watchFiles: string[];
  /** Set by a watcher that has yielded these resources already, and has since found type errors in them. */
  isLate?: boolean;
}

type Refinement = () => Promise<void>;

function namedFiles(project: Project): string[] {
  return [
    ...withExtendedConfigs(join(project.folder, TSCONFIG_FILE)),
    ...project.sources,
    project.metadata,
    project.generated,
    ...[project.rows, project.customApis].filter((file) => file !== undefined),
    ...project.patterns.folders,
    ...project.scripts.map(({ entry }) => entry),
    ...[...project.webResources, ...project.forms, ...project.ribbons].map(({ file }) => file),
  ];
}

function embedMap(script: Resource): void {
  if (script.sourceMap) script.content = withInlineMap(script.content, script.sourceMap);
}

/** Resolves to what makes the scripts' lists of functions exact, which needs TypeScript. */
async function addScripts(result: Build, project: Project, options: Required<BuildOptions>): Promise<Refinement> {
  // Loading the bundler takes time, which a command that does not build should not pay.
  const { ScriptBuilder } = await import("./scripts/script-builder.js");
  const builder = new ScriptBuilder(project, options.kept);
  const built = await builder.buildAll(options);
  if (options.sourceMaps) built.resources.forEach(embedMap);
  result.resources.push(...built.resources);
  result.errors.push(...built.errors);
  result.warnings.push(...built.warnings);
  result.watchFiles.push(...built.files);
  return () => builder.typeFunctions();
}

async function addResources(result: Build, project: Project, options: Required<BuildOptions>): Promise<void> {
  const sources = readSources(project);
  result.watchFiles.push(...sources.watchFiles);
  result.warnings.push(...sources.problems.map(({ message }) => message));
  const typeFunctions = project.scripts.length > 0 ? await addScripts(result, project, options) : undefined;
  result.warnings.push(...checkGenerated(project, result.errors));
  if (result.errors.length > 0) return;
  result.resources.push(...project.webResources.map((file) => fileResource(file, project)));
  if (project.library) result.resources.push(libraryResource(project.library, options.minify));
  result.resources.forEach(checkSize);
  result.resources = withDependencyLanguages(result.resources);
  result.warnings.push(...(await checkFiles(project)));
  if (project.sources.length > 0) addSourceResources(result.resources, project, sources);

  const forms = readForms(project.forms, sources.forms, labelLanguages(project));
  const ribbons = readRibbons(project);
  const handlers = [
    ...formHandlers(forms),
    ...ribbons.flatMap(ribbonHandlers),
    ...solutionRibbonHandlers(sources),
  ].filter((handler) => isAnsweredFor(handler, result.resources, sources));
  // Without types, a function inside what a call returns cannot be seen.
  if (options.typeCheck || checkHandlers(handlers, project, result.resources).errors.length > 0)
    await typeFunctions?.();
  const { errors, warnings } = checkHandlers(handlers, project, result.resources);
  const ofParameters = checkParameters(forms, project);
  result.errors.push(...errors, ...ofParameters.errors);
  result.warnings.push(
    ...warnings,
    ...ofParameters.warnings,
    ...partialForms(forms),
    ...checkDependencies(project, result.resources),
    ...checkRibbons(ribbons, result.resources),
  );
  if (!options.lint || handlers.length + sources.forms.length === 0) return;
  // It brings the bundler's parser.
  const { staticWarnings } = await import("../check/static/static-findings.js");
  result.warnings.push(...staticWarnings(forms, sources.processes, result.resources, project.folder));
}

/**
 * Reads the config at `location` afresh and builds the project in memory. A mistake in the project is reported in
 * `errors`, not thrown, so that a watcher can show it and go on.
 */
export async function build(location?: string, options: BuildOptions = {}): Promise<Build> {
  const { minify = true, typeCheck = true, lint = true, sourceMaps = false, kept = new KeptBundles() } = options;
  const configFile = findConfig(location);
  const result: Build = { resources: [], errors: [], warnings: [], watchFiles: [configFile] };
  try {
    result.project = loadProject(configFile);
    result.watchFiles.push(...namedFiles(result.project));
    await addResources(result, result.project, { minify, typeCheck, lint, sourceMaps, kept });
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
