import type { Command } from "commander";
import { shown, sizeLines, type Solution, watchBuilds, writeBuild } from "../../project/door.js";
import { UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { buildSolution, reportBuild } from "./build-solution.js";
import { type BuildFlags, examples, outOption, projectOption, typeCheckOption } from "./options.js";

interface Flags extends BuildFlags {
  out?: string;
  watch?: boolean;
}

function write(solution: Solution, flags: Flags, terminal: Terminal): void {
  const folder = flags.out ?? solution.project.output;
  // A browser's override replaces one file, so that file has to hold its map.
  for (const warning of writeBuild(solution, folder, flags.watch)) terminal.warn(`warning: ${warning}`);
  for (const line of sizeLines(solution.resources)) terminal.print(line);
  terminal.print(`Wrote ${shown(folder)}`);
}

async function watch(flags: Flags, terminal: Terminal): Promise<void> {
  for await (const result of watchBuilds(flags.project, { ...flags, checksLate: true, signal: terminal.signal })) {
    try {
      write(reportBuild(result, terminal), flags, terminal);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      terminal.warn(`error: ${error.message}`);
    }
    terminal.print("Watching for changes. Press Ctrl+C to stop.");
  }
}

export function addBuildCommand(program: Command, terminal: Terminal): void {
  program
    .command("build")
    .description("bundle each script, and check the handlers that forms and ribbons name")
    .addOption(projectOption())
    .addOption(outOption())
    .addOption(typeCheckOption())
    .option("--watch", "build again after each save, with the source map inside each script")
    .addHelpText(
      "after",
      examples("formwright build", "formwright build --project crm --out build", "formwright build --watch"),
    )
    .action(async (flags: Flags) =>
      flags.watch ? watch(flags, terminal) : write(await buildSolution(flags, terminal), flags, terminal),
    );
}
