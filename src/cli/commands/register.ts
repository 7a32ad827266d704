import type { Command } from "commander";
import {
  build,
  check,
  describeForm,
  isAnything,
  planRegistration,
  readContents,
  type RegisterRequest,
  saveEdits,
  shown,
  tableSchema,
  toSolution,
} from "../../project/door.js";
import { describeAdded, UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { type BuildFlags, examples, projectOption, typeCheckOption } from "./options.js";

interface RegisterFlags extends BuildFlags, Omit<RegisterRequest, "table" | "handlers"> {
  onLoad?: string[];
  onSave?: string[];
  onChange?: string[];
  dryRun?: boolean;
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value.trim()];
}

function onChangeOf(pair: string): RegisterRequest["handlers"][number] {
  const [, column, functionName] = /^(\w+)\s*=\s*(.+)$/.exec(pair) ?? [];
  if (column && functionName) return { event: { name: "onchange", attribute: column.toLowerCase() }, functionName };
  throw new UserError(`--on-change cannot be "${pair}". Give a column and a function, as in name=Fab.Account.onName.`);
}

function handlersIn({ onLoad = [], onSave = [], onChange = [] }: RegisterFlags): RegisterRequest["handlers"] {
  const handlers = [
    ...onLoad.map((functionName) => ({ event: { name: "onload" }, functionName })),
    ...onSave.map((functionName) => ({ event: { name: "onsave" }, functionName })),
    ...onChange.map(onChangeOf),
  ];
  if (handlers.length === 0) throw new UserError("Name a handler with --on-load, --on-save or --on-change.");
  return handlers;
}

async function register(table: string, flags: RegisterFlags, terminal: Terminal): Promise<void> {
  const request = { ...flags, table: check(tableSchema, table, "The table"), handlers: handlersIn(flags) };
  const built = await build(flags.project, { typeCheck: flags.typeCheck, minify: false });
  const { project } = toSolution(built);
  const plan = await planRegistration(request, {
    project,
    resources: built.resources,
    contents: readContents(project),
  });
  if (!flags.dryRun) saveEdits(plan.edits);

  for (const warning of plan.warnings) terminal.warn(`warning: ${warning}`);
  const changed = [...plan.added].filter(([, added]) => isAnything(added));
  if (changed.length === 0) terminal.print(`Nothing to add: ${describeForm(plan.form)} has that already.`);
  for (const [file, added] of changed) {
    terminal.print(`${flags.dryRun ? "Would add" : "Added"} to ${shown(file)}: ${describeAdded(added)}`);
    if (flags.dryRun) for (const line of added.lines) terminal.print(`+ ${line}`);
  }
  if (plan.newFile && !flags.dryRun) {
    terminal.print('That new file lies over the form, and the config lists it. Run "formwright types".');
  }
}

export function addRegisterCommand(program: Command, terminal: Terminal): void {
  program
    .command("register")
    .description("add handlers and their libraries to a form's file")
    .argument("<table>", "the table's logical name")
    .option("--form <name or id>", "the form (default: the table's only main form)")
    .option("--on-load <function>", "a handler of OnLoad", collect)
    .option("--on-save <function>", "a handler of OnSave", collect)
    .option("--on-change <column=function>", "a handler of a column's OnChange", collect)
    .option("--parameters <list>", "JavaScript literals to pass after the execution context")
    .option("--library <name>", "the script, if several define the function")
    .option("--source <solution>", "the solution's name or folder, if several hold the form")
    .option("--overlay", "keep the handlers in a file of the project, as for a form in a zip")
    .option("--dry-run", "show the lines, and change nothing")
    .addOption(projectOption())
    .addOption(typeCheckOption())
    .addHelpText(
      "after",
      examples(
        "formwright register account --on-load Fab.Account.onLoad",
        'formwright register account --form "Summary" --on-change fab_regionid=Fab.Account.onRegion',
      ),
    )
    .action((table: string, flags: RegisterFlags) => register(table, flags, terminal));
}
