import { type Command, InvalidArgumentError } from "commander";
import type { Terminal } from "../terminal.js";
import { type BuildFlags, examples, projectOption, typeCheckOption } from "./options.js";

const MAX_PORT = 65_535;

function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_PORT) return Number(text);
  throw new InvalidArgumentError(`Use a number up to ${MAX_PORT}, or 0 for any free port.`);
}

export function addPreviewCommand(program: Command, terminal: Terminal): void {
  program
    .command("preview")
    .description("serve the project's forms with their scripts, over an organisation in memory")
    .addOption(projectOption())
    .option("--port <number>", "the port on 127.0.0.1 (default: 5365, or a free one)", readPort)
    .addOption(typeCheckOption())
    .addHelpText("after", examples("formwright preview", "formwright preview --project crm --port 8080"))
    .action(async (flags: BuildFlags & { port?: number }) => {
      const { startPreview } = await import("../../preview/door.js");
      const preview = await startPreview({
        ...flags,
        onBuild({ errors, warnings, isLate }) {
          for (const warning of isLate ? [] : warnings) terminal.warn(`warning: ${warning}`);
          for (const error of errors) terminal.warn(`error: ${error}`);
          const failure = `The ${isLate ? "type check" : "build"} failed. Save a file to try again.`;
          terminal.print(errors.length > 0 ? failure : "Built.");
        },
      });
      terminal.print(`The preview is at ${preview.url} (Ctrl+C stops it)`);
      if (terminal.signal?.aborted) await preview.stop();
      terminal.signal?.addEventListener("abort", () => void preview.stop());
      await preview.stopped;
    });
}
