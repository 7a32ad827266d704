import { messageOf, UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";

const DONE = { create: "Created", update: "Updated", add: "Added", register: "Registered" };

/** One write to the environment. */
export interface Step {
  verb: keyof typeof DONE;
  subject: string;
  /** What a dry run shows below it. */
  details?: string[];
  run(): Promise<unknown>;
}

export async function runSteps(steps: Step[], dryRun: boolean, terminal: Terminal): Promise<void> {
  for (const [index, { verb, subject, details = [], run }] of steps.entries()) {
    try {
      if (!dryRun) await run();
    } catch (error) {
      const remedy = index > 0 ? " No update was published: when this is mended, deploy again." : "";
      throw new UserError(`Could not ${verb} ${subject}: ${messageOf(error)}${remedy}`);
    }
    terminal.print(`${dryRun ? `Would ${verb}` : DONE[verb]} ${subject}`);
    if (dryRun) for (const line of details) terminal.print(line);
  }
}
