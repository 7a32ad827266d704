import { Command, CommanderError } from "commander";
import { addBuildCommand } from "./commands/build.js";
import { addCheckCommand } from "./commands/check.js";
import { addDeployCommand } from "./commands/deploy.js";
import { addEnvironmentsCommand } from "./commands/environments.js";
import { addInitCommand } from "./commands/init.js";
import { examples } from "./commands/options.js";
import { addPackCommand } from "./commands/pack.js";
import { addPreviewCommand } from "./commands/preview.js";
import { addPullCommand } from "./commands/pull.js";
import { addRegisterCommand } from "./commands/register.js";
import { addTypesCommand } from "./commands/types.js";
import { addWhoAmICommand } from "./commands/whoami.js";
import { manifest } from "../project/door.js";
import { guarded, ReportedFailure, type Terminal } from "./terminal.js";
import { messageOf, UserError } from "../solution/door.js";

const EXIT = { done: 0, failed: 1, wrongUsage: 2 };

const COMMANDS = [
  addInitCommand,
  addBuildCommand,
  addPreviewCommand,
  addCheckCommand,
  addRegisterCommand,
  addPackCommand,
  addDeployCommand,
  addPullCommand,
  addTypesCommand,
  addWhoAmICommand,
  addEnvironmentsCommand,
];

function createProgram(terminal: Terminal): Command {
  const program = new Command("formwright")
    .description("Build, preview, pack and deploy the scripts of Dataverse model-driven forms.")
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.print(text.trimEnd()),
      writeErr: (text) => terminal.warn(text.trimEnd()),
      // Someone may try --client-secret=….
      outputError: (text, write) => write(text.replace(/(unknown option '[^=]*)=.*'/, "$1'")),
    })
    .addHelpText("after", examples("formwright init --prefix fab --yes", "formwright pack", "formwright help deploy"));
  for (const addCommand of COMMANDS) addCommand(program, terminal);
  return program;
}

/** Runs the command, and resolves to its exit code. */
export async function run(args: string[], surroundings: Terminal): Promise<number> {
  const terminal = guarded(surroundings);
  try {
    await createProgram(terminal).parseAsync(args, { from: "user" });
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage;
    if (error instanceof ReportedFailure) return EXIT.failed;
    const isUnexpected = error instanceof Error && !(error instanceof UserError);
    terminal.warn(`error: ${isUnexpected ? error.stack : messageOf(error)}`);
    return EXIT.failed;
  }
}
