import type { Command } from "commander";
import { join } from "node:path";
import {
  ACCEPTED_FILE,
  loadCheck,
  loadProject,
  readAccepted,
  shown,
  withoutAccepted,
  writeAccepted,
} from "../../project/door.js";
import { countsLine, findingLines, toJson } from "../check-report.js";
import { ReportedFailure, type Terminal } from "../terminal.js";
import { examples, type ProjectFlags, projectOption } from "./options.js";

interface CheckFlags extends ProjectFlags {
  json?: boolean;
  accept?: boolean;
}

export function addCheckCommand(program: Command, terminal: Terminal): void {
  program
    .command("check")
    .description("run the scripts of every form that has handlers, and report what would fail")
    .argument("[tables...]", "logical names (default: all)")
    .addOption(projectOption())
    .option("--json", "print the findings as JSON")
    .option("--accept", `write the findings to ${ACCEPTED_FILE}, so that only new ones are reported`)
    .addHelpText("after", examples("formwright check", "formwright check account --json", "formwright check --accept"))
    .action((tables: string[], flags: CheckFlags) => check(tables, flags, terminal));
}

async function check(tables: string[], flags: CheckFlags, terminal: Terminal): Promise<void> {
  const project = loadProject(flags.project);
  const earlier = readAccepted(project.folder);
  const isChecked = ({ table }: { table: string }): boolean => tables.length === 0 || tables.includes(table);
  const checkProject = await loadCheck();
  const forms = await checkProject(project, {
    tables,
    onProblem: (message) => terminal.warn(`warning: ${message}`),
    onProgress: ({ table, name }, done, total) => terminal.warn(`[${done}/${total}] ${table}: ${name}`),
  });

  const others = earlier.filter((entry) => !isChecked(entry));
  const accepted = flags.accept ? writeAccepted(project.folder, forms, others) : earlier.filter(isChecked);
  const remainder = withoutAccepted(forms, accepted);
  const file = shown(join(project.folder, ACCEPTED_FILE));
  if (flags.accept) terminal.warn(`Wrote ${file}`);
  if (remainder.gone > 0)
    terminal.warn(`${remainder.gone} of the findings in ${file} are gone. "formwright check --accept" drops them.`);
  if (flags.json) terminal.print(toJson(remainder.forms));
  else for (const line of [...findingLines(remainder.forms), countsLine(remainder)]) terminal.print(line);
  if (remainder.forms.some(({ findings }) => findings.some(({ kind }) => kind === "error")))
    throw new ReportedFailure();
}
