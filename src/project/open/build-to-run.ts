import { UserError } from "../../solution/door.js";
import { type Build, build } from "../build/build.js";
import type { Project } from "../project.js";

/**
 * Builds the project for running. Types are not checked, and a handler that does not exist is left for the form to
 * run into, so that only a script which cannot be built stands in the way.
 */
export async function buildToRun({ configFile, scripts, webResources }: Project): Promise<Build> {
  const result = await build(configFile, { minify: false, typeCheck: false, lint: false });
  const built = new Set(result.resources.map(({ name }) => name));
  const isWhole = result.project && [...scripts, ...webResources].every(({ name }) => built.has(name));
  if (!isWhole) throw new UserError(result.errors.join("\n"));
  return result;
}
