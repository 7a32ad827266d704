import type { Command } from "commander";
import { outputFiles, shown, sizeLines, writeFiles } from "../../project/door.js";
import type { Terminal } from "../terminal.js";
import { buildSolution } from "./build-solution.js";
import { type BuildFlags, examples, outOption, projectOption, typeCheckOption } from "./options.js";

export function addBuildCommand(program: Command, terminal: Terminal): void {
  program
    .command("build")
    .description("bundle each script, and check the handlers that forms and ribbons name")
    .addOption(projectOption())
    .addOption(outOption())
    .addOption(typeCheckOption())
    .addHelpText("after", examples("formwright build", "formwright build --project crm --out build"))
    .action(async (flags: BuildFlags & { out?: string }) => {
      const { project, resources } = await buildSolution(flags, terminal);
      const folder = flags.out ?? project.output;
      writeFiles(folder, outputFiles(resources, { project, folder }));
      for (const line of sizeLines(resources)) terminal.print(line);
      terminal.print(`Wrote ${shown(folder)}`);
    });
}
