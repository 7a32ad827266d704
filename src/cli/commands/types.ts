import type { Command } from "commander";
import { generateTypes, loadProject, outOfDate, shown, staleFiles, writeFiles } from "../../project/door.js";
import type { Terminal } from "../terminal.js";
import { UserError } from "../../solution/door.js";
import { examples, type ProjectFlags, projectOption } from "./options.js";

export function addTypesCommand(program: Command, terminal: Terminal): void {
  program
    .command("types")
    .description("generate TypeScript for the tables, choices, forms and operations of the snapshot")
    .addOption(projectOption())
    .option("--check", "write nothing, and fail if the generated files are out of date")
    .addHelpText("after", examples("formwright types", "formwright types --check"))
    .action((flags: ProjectFlags & { check?: boolean }) => {
      const project = loadProject(flags.project);
      const { files, counts, gaps, slips } = generateTypes(project);
      if (!Object.values(counts).some(Boolean)) {
        throw new UserError(`${shown(project.metadata)} holds no tables or operations. Run "formwright pull".`);
      }

      const folder = shown(project.generated);
      const stale = staleFiles(project.generated, files);
      if (flags.check && stale.size) throw new UserError(outOfDate(project.generated, stale));
      writeFiles(project.generated, stale);
      for (const warning of [...gaps, ...slips]) terminal.warn(`warning: ${warning}`);
      const summary = Object.entries(counts).map(([noun, count]) => `${count} ${noun}${count === 1 ? "" : "s"}`);
      terminal.print(`${stale.size ? `Wrote ${folder}` : `${folder} is up to date`}: ${summary.join(", ")}`);
    });
}
