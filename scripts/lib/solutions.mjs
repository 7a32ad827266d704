// Runs the built command's own code in this process, so that each project is compiled only once.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../dist/project/build/build.js";
import { outputFiles, toSolution } from "../../dist/project/build/output.js";
import { writeFiles } from "../../dist/project/files/write.js";
import { manifest } from "../../dist/project/package-files.js";
import { solutionZip, zipName } from "../../dist/solution/package/zip.js";
import { fail, root } from "./processes.mjs";

const dist = join(root, "dist");

async function buildProject(config) {
  // `npm run typecheck` checks the sample's types.
  const result = await build(config, { typeCheck: false });
  if (result.errors.length > 0) fail(result.errors.join("\n"));
  for (const warning of result.warnings) console.warn(`warning: ${warning}`);
  return toSolution(result);
}

function pack(solution, managed) {
  writeFiles(dist, new Map([[zipName(solution, managed), solutionZip(solution, managed)]]));
}

/** The library's own solution has the package's version, less any pre-release tag. */
export async function packLibrary() {
  const solution = await buildProject(join(root, "scripts", "library.formwright.json"));
  solution.project.solution.version = manifest.version.replace(/[-+].*/, "");
  pack(solution, false);
  pack(solution, true);
}

export async function buildSample() {
  const config = join(root, "webresources", "formwright.config.json");
  if (!existsSync(config)) return;
  const solution = await buildProject(config);
  const folder = join(dist, "webresources");
  const files = outputFiles(solution.resources, { project: solution.project, folder });
  writeFiles(folder, files);
  pack(solution, false);
}
