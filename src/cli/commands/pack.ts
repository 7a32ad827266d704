import { type Command, Option } from "commander";
import { join, resolve } from "node:path";
import {
  borrowedHandlers,
  check,
  checkReplaceable,
  checkUnpacked,
  formsToRegister,
  isForBoth,
  leftovers,
  mergeInto,
  readSources,
  remainingSteps,
  saveEdits,
  shown,
  sizeLines,
  type Solution,
  sourceSteps,
  unpackedFiles,
  versionSchema,
  writeFiles,
  writeZip,
} from "../../project/door.js";
import { type PackageType, resourceId, sameName, solutionZip, UserError, zipName } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { buildSolution } from "./build-solution.js";
import {
  type BuildFlags,
  examples,
  minifyOption,
  outOption,
  projectOption,
  sourceMapsOption,
  typeCheckOption,
} from "./options.js";
import { printRemaining, REGISTER_HINT } from "./remaining-steps.js";

interface PackFlags extends BuildFlags {
  out?: string;
  into?: string;
  managed?: boolean;
  both?: boolean;
  unpacked?: boolean;
  solutionVersion?: string;
}

interface Packed {
  /** What was done, a line each. */
  report: string[];
  warnings: string[];
  /** How it gets into an environment. */
  importStep: string;
}

function packAndImport(folder: string): string {
  return `Pack ${shown(folder)} with "pac solution pack", import the zip, and publish.`;
}

function packInto(folder: string, solution: Solution, { solutionVersion }: PackFlags): Packed {
  const { edits, warnings } = mergeInto(folder, solution, solutionVersion);
  const written = saveEdits(edits).map((file) => `Wrote ${shown(file)}`);
  const report = written.length > 0 ? written : [`Nothing to change in ${shown(folder)}`];
  return { report, warnings, importStep: packAndImport(folder) };
}

function packageType(folder: string, { managed, both }: PackFlags): PackageType {
  if (managed) return "managed";
  return both || isForBoth(folder) ? "both" : "unmanaged";
}

/** The environment that a source came from would refuse a second web resource of that name. */
function idWarnings({ project, resources }: Solution): string[] {
  const { webResources } = readSources(project);
  return resources.flatMap((resource) => {
    const { id } = webResources.find(({ name }) => sameName(name, resource.name)) ?? {};
    if (!id || id === resourceId(resource)) return [];
    return `${resource.name} has "id": "${id}" in the project's sources. Remove its own "id" from the config.`;
  });
}

/** Right after `init --from`, one may well expect the solution's own scripts in the zip. */
function emptyWarnings({ project, resources }: Solution): string[] {
  if (resources.length > 0 || project.sources.length === 0) return [];
  return ['No web resource was packed, since those of "sources" are only read. List your own under "scripts".'];
}

function packUnpacked(solution: Solution, flags: PackFlags): Packed {
  const folder = join(flags.out ?? solution.project.output, solution.project.solution.name);
  const files = unpackedFiles(solution, packageType(folder, flags));
  checkReplaceable(folder, solution, files);
  writeFiles(folder, files);
  const warnings = leftovers(folder, files).map(
    (file) => `${file} is no longer in the project. Delete it and its .data.xml from ${shown(folder)}.`,
  );
  return {
    report: [`Wrote ${shown(folder)}`],
    warnings: [...warnings, ...idWarnings(solution)],
    importStep: packAndImport(folder),
  };
}

function packZip(solution: Solution, { out = solution.project.output, managed = false }: PackFlags): Packed {
  const name = zipName(solution, managed);
  writeZip(solution, out, name, solutionZip(solution, managed));
  const path = shown(join(out, name));
  const importStep = `Import it in Power Apps${managed ? "" : " and publish"}, or run "formwright deploy --import ${path}".`;
  return { report: [`Wrote ${path}`], warnings: idWarnings(solution), importStep };
}

function write(solution: Solution, flags: PackFlags): Packed {
  if (flags.into !== undefined) return packInto(resolve(flags.into), solution, flags);
  return flags.unpacked ? packUnpacked(solution, flags) : packZip(solution, flags);
}

async function pack(flags: PackFlags, terminal: Terminal): Promise<void> {
  const { into, solutionVersion } = flags;
  check(versionSchema.optional(), solutionVersion, "--solution-version");
  if (flags.both && !flags.unpacked) throw new UserError('A zip is managed or not. Run "pack --unpacked --both".');
  if (into !== undefined) checkUnpacked(resolve(into));
  const solution = await buildSolution(flags, terminal);
  const { project } = solution;
  project.solution.version = solutionVersion ?? project.solution.version;
  const forms = formsToRegister(solution, into);
  const steps = [
    ...sourceSteps(solution, into),
    ...remainingSteps(solution, [...forms, ...borrowedHandlers(solution, into)], into),
  ];

  const { report, warnings, importStep } = write(solution, flags);
  for (const warning of [...warnings, ...emptyWarnings(solution)]) terminal.warn(`warning: ${warning}`);
  for (const line of [...sizeLines(solution.resources), ...report]) terminal.print(line);
  printRemaining([importStep, ...steps], forms.length > 0 && REGISTER_HINT, terminal);
}

export function addPackCommand(program: Command, terminal: Terminal): void {
  program
    .command("pack")
    .description("build, then write the solution zip")
    .option("--managed", "make a managed solution")
    .option("--unpacked", "write the folder layout that pac reads, instead of a zip")
    .addOption(new Option("--both", "with --unpacked, let pac pack it managed or unmanaged").conflicts("managed"))
    .addOption(
      new Option("--into <folder>", "add the web resources to an existing unpacked solution").conflicts([
        "managed",
        "both",
        "unpacked",
        "out",
      ]),
    )
    .option("--solution-version <version>", "use this version instead of the config's")
    .addOption(outOption())
    .addOption(projectOption())
    .addOption(minifyOption())
    .addOption(sourceMapsOption())
    .addOption(typeCheckOption())
    .addHelpText(
      "after",
      examples(
        "formwright pack",
        "formwright pack --managed --solution-version 1.4.0.27",
        "formwright pack --unpacked",
        "formwright pack --into ../solutions/Depots",
      ),
    )
    .action((flags: PackFlags) => pack(flags, terminal));
}
