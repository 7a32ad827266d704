import type { Command } from "commander";
import { join } from "node:path";
import { connect, type ConnectionFlags } from "../connection/connect.js";
import { check, loadProject, shown, tableSchema, writeFiles } from "../../project/door.js";
import { pull } from "../pull/pull.js";
import type { Terminal } from "../terminal.js";
import { examples, type ProjectFlags, projectOption, withConnection } from "./options.js";

interface PullFlags extends ProjectFlags, ConnectionFlags {
  operations?: string[];
  force?: boolean;
}

/** "a,b" and "a b" are the same list. */
function splitNames(values: string[] = []): string[] {
  return values.flatMap((value) => value.split(/[\s,]+/)).filter(Boolean);
}

export function addPullCommand(program: Command, terminal: Terminal): void {
  withConnection(program.command("pull"))
    .description("save tables' metadata, forms and operations as the project's snapshot")
    .argument("[tables...]", "logical names (default: those pulled before, and those of the project's forms)")
    .option("--operations <names...>", "actions and functions to save besides the tables' and the publisher's")
    .option("--force", "replace tables that were written by hand")
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "formwright pull account contact --url https://fabrikam.crm.dynamics.com",
        "formwright pull --operations WhoAmI WinOpportunity",
      ),
    )
    .action(async (names: string[], flags: PullFlags) => {
      const tables = splitNames(names).map((name) => check(tableSchema, name, "A table"));
      const project = loadProject(flags.project);
      const options = { tables, operations: splitNames(flags.operations), force: flags.force };
      const { files, stale } = await pull(await connect(flags, terminal), project, options);
      writeFiles(project.metadata, files);
      const path = (file: string): string => shown(join(project.metadata, file));
      for (const file of files.keys()) terminal.print(`Wrote ${path(file)}`);
      for (const file of stale) {
        terminal.warn(
          `warning: ${path(file)} is no longer an active form of that name. Delete it if you do not need it.`,
        );
      }
    });
}
