import { createInterface } from "node:readline";
import { UserError } from "../solution/door.js";
import { isDesktop, openBrowser } from "./browser.js";

/** The command's surroundings, which a spec replaces. */
export interface Terminal {
  /** Writes a line of the result. */
  print(line: string): void;
  /** Writes a line to standard error. */
  warn(line: string): void;
  /** Missing when nobody is there to answer. */
  ask?(question: string): Promise<string>;
  /** Missing where no browser can open in front of the user. It rejects if none does. */
  openBrowser?(url: string): Promise<void>;
  variables: Record<string, string | undefined>;
  fetch: typeof fetch;
  /** Ends a command that would run for ever. */
  signal?: AbortSignal;
}

/** Ends a command as a failure, of which it has told already. */
export class ReportedFailure extends Error {}

function ask(question: string): Promise<string> {
  const lines = createInterface({ input: process.stdin, output: process.stdout });
  return new Promise((resolve, reject) => {
    // Ctrl+C and Ctrl+D close the prompt without an answer.
    lines.once("close", () => reject(new UserError("Cancelled.")));
    lines.question(question, (answer) => {
      resolve(answer);
      lines.close();
    });
  });
}

export function processTerminal(): Terminal {
  return {
    print: (line) => console.log(line),
    warn: (line) => console.error(line),
    ask: process.stdin.isTTY && process.stdout.isTTY ? ask : undefined,
    openBrowser: isDesktop(process.platform, process.env) ? openBrowser : undefined,
    variables: process.env,
    fetch,
  };
}

/** A token that was copied from a browser's request comes with its scheme. */
export function bareToken(text: string): string {
  return text.trim().replace(/^Bearer\s+/i, "");
}

/** Servers' words are printed too, so no line is trusted to be free of secrets or of control characters. */
export function guarded(terminal: Terminal): Terminal {
  const { FORMWRIGHT_CLIENT_SECRET, FORMWRIGHT_TOKEN } = terminal.variables;
  const secrets = [FORMWRIGHT_CLIENT_SECRET?.trim(), bareToken(FORMWRIGHT_TOKEN ?? "")].flatMap(
    (secret) => secret || [],
  );
  const safe = (line: string): string =>
    secrets.reduce((text, secret) => text.replaceAll(secret, "***"), line).replace(/[^\P{Cc}\n\t]/gu, "");
  return { ...terminal, print: (line) => terminal.print(safe(line)), warn: (line) => terminal.warn(safe(line)) };
}
