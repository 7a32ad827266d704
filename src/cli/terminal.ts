import { createInterface } from "node:readline/promises";

/** The command's surroundings, which a spec replaces. */
export interface Terminal {
  /** Writes a line of the result. */
  print(line: string): void;
  /** Writes a line to standard error. */
  warn(line: string): void;
  /** Missing when nobody is there to answer. */
  ask?(question: string): Promise<string>;
  variables: Record<string, string | undefined>;
  /** Ends a command that would run for ever. */
  signal?: AbortSignal;
}

async function ask(question: string): Promise<string> {
  const lines = createInterface({ input: process.stdin, output: process.stdout });
  try {
    return await lines.question(question);
  } finally {
    lines.close();
  }
}

export function processTerminal(): Terminal {
  return {
    print: (line) => console.log(line),
    warn: (line) => console.error(line),
    ask: process.stdin.isTTY && process.stdout.isTTY ? ask : undefined,
    variables: process.env,
  };
}
