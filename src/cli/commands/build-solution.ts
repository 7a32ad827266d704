import { type Solution, toSolution } from "../../project/build/output.js";
import type { Terminal } from "../terminal.js";
import type { BuildFlags } from "./options.js";

/** The build is imported only here, so that a command which does not build loads no TypeScript. */
export async function buildSolution(flags: BuildFlags, terminal: Terminal): Promise<Solution> {
  const { build } = await import("../../project/build/build.js");
  return toSolution(await build(flags.project, flags), terminal);
}
