import type { Command } from "commander";
import { join } from "node:path";
import { check, leftovers, shown, sizeLines, unpackedFiles, versionSchema, writeFiles } from "../../project/door.js";
import { solutionZip, zipName } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { buildSolution } from "./build-solution.js";
import { type BuildFlags, examples, minifyOption, outOption, projectOption, typeCheckOption } from "./options.js";

interface PackFlags extends BuildFlags {
  out?: string;
  managed?: boolean;
  unpacked?: boolean;
  solutionVersion?: string;
}

async function pack(flags: PackFlags, terminal: Terminal): Promise<void> {
  const { managed = false, solutionVersion } = flags;
  check(versionSchema.optional(), solutionVersion, "--solution-version");
  const solution = await buildSolution(flags, terminal);
  const { project } = solution;
  project.solution.version = solutionVersion ?? project.solution.version;

  const folder = flags.out ?? project.output;
  const name = flags.unpacked ? project.solution.name : zipName(solution, managed);
  const path = join(folder, name);
  if (flags.unpacked) {
    const files = unpackedFiles(solution, managed);
    writeFiles(path, files);
    for (const file of leftovers(path, files)) {
      terminal.warn(`warning: ${file} is no longer in the project. Delete it and its .data.xml from ${shown(path)}.`);
    }
  } else {
    writeFiles(folder, new Map([[name, solutionZip(solution, managed)]]));
  }
  for (const line of sizeLines(solution.resources)) terminal.print(line);
  terminal.print(`Wrote ${shown(path)}`);
}

export function addPackCommand(program: Command, terminal: Terminal): void {
  program
    .command("pack")
    .description("build, then write the solution zip")
    .option("--managed", "make a managed solution")
    .option("--unpacked", "write the folder layout that pac reads, instead of a zip")
    .option("--solution-version <version>", "use this version instead of the config's")
    .addOption(outOption())
    .addOption(projectOption())
    .addOption(minifyOption())
    .addOption(typeCheckOption())
    .addHelpText(
      "after",
      examples(
        "formwright pack",
        "formwright pack --managed --solution-version 1.4.0.27",
        "formwright pack --unpacked",
      ),
    )
    .action((flags: PackFlags) => pack(flags, terminal));
}
