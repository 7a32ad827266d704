import type { Terminal } from "../terminal.js";

export const REGISTER_HINT = '"formwright deploy --register" adds the project\'s own libraries and handlers for you.';

export function printRemaining(steps: string[], hint: string | false, terminal: Terminal): void {
  if (steps.length === 0) return;
  terminal.print("\nSteps that remain:");
  for (const [index, step] of steps.entries()) terminal.print(`${index + 1}. ${step.replaceAll("\n", "\n   ")}`);
  if (hint) terminal.print(hint);
}
