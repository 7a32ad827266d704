import type { Command } from "commander";
import { join } from "node:path";
import { connect, type ConnectionFlags } from "../connection/connect.js";
import {
  check,
  loadProject,
  type Project,
  shown,
  tableSchema,
  uniqueNameSchema,
  writeFiles,
} from "../../project/door.js";
import { exportSolution } from "../pull/export-solution.js";
import { keepSolution } from "../pull/keep-solution.js";
import { pull, type Pulled } from "../pull/pull.js";
import { keepUndeployed } from "../pull/undeployed.js";
import type { Terminal } from "../terminal.js";
import { examples, type ProjectFlags, projectOption, withConnection } from "./options.js";

interface PullFlags extends ProjectFlags, ConnectionFlags {
  operations?: string[];
  solution?: string;
  force?: boolean;
}

/** "a,b" and "a b" are the same list. */
function splitNames(values: string[] = []): string[] {
  return values.flatMap((value) => value.split(/[\s,]+/)).filter(Boolean);
}

function saveSnapshot(project: Project, { files, stale }: Pulled, environment: string, terminal: Terminal): void {
  const undeployed = keepUndeployed(project, files, environment);
  writeFiles(project.metadata, files);
  const path = (file: string): string => shown(join(project.metadata, file));
  for (const file of files.keys()) terminal.print(`Wrote ${path(file)}`);
  for (const warning of undeployed) terminal.warn(`warning: ${warning}`);
  for (const file of stale) {
    terminal.warn(`warning: ${path(file)} is no longer an active form of that name. Delete it if you do not need it.`);
  }
}

async function pullAll(names: string[], flags: PullFlags, terminal: Terminal): Promise<void> {
  const { force = false } = flags;
  const tables = splitNames(names).map((name) => check(tableSchema, name, "A table"));
  const operations = splitNames(flags.operations);
  const solution = check(uniqueNameSchema.optional(), flags.solution, "--solution");
  const project = loadProject(flags.project);
  const service = await connect(flags, terminal);

  // All is read before anything is written.
  const exported = solution === undefined ? undefined : await exportSolution(service, solution);
  if (!exported || tables.length + operations.length > 0) {
    saveSnapshot(project, await pull(service, project, { tables, operations, force }), service.url, terminal);
  }
  if (solution && exported) keepSolution(project, solution, exported, force, terminal);
}

export function addPullCommand(program: Command, terminal: Terminal): void {
  withConnection(program.command("pull"))
    .description("save tables' metadata, forms and operations as the project's snapshot, or a solution")
    .argument("[tables...]", "logical names (default: those pulled before, and those of the project's forms)")
    .option("--operations <names...>", "actions and functions to save besides the tables' and the publisher's")
    .option("--solution <name>", 'export this unmanaged solution, and add it to "sources"')
    .option("--force", "replace tables that were written by hand")
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "formwright pull account contact --url https://fabrikam.crm.dynamics.com",
        "formwright pull --solution Depots",
        "formwright pull --operations WhoAmI WinOpportunity",
      ),
    )
    .action((names: string[], flags: PullFlags) => pullAll(names, flags, terminal));
}
