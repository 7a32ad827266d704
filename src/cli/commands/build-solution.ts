import { type Build, build, type Solution, toSolution } from "../../project/door.js";
import type { Terminal } from "../terminal.js";
import type { BuildFlags } from "./options.js";

/** Prints a build's warnings, and throws its errors. */
export function reportBuild(result: Build, terminal: Terminal): Solution {
  for (const warning of result.isLate ? [] : result.warnings) terminal.warn(`warning: ${warning}`);
  return toSolution(result);
}

export async function buildSolution(flags: BuildFlags, terminal: Terminal): Promise<Solution> {
  return reportBuild(await build(flags.project, flags), terminal);
}
