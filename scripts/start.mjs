// npm start [-- --port <number>]
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { root, runNode } from "./lib/processes.mjs";

const changedAt = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The page is written after the library, so a build that failed or was cut short leaves none. */
function isBuilt() {
  const builtAt = changedAt("dist/preview/page.js");
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", file));
  return [...sources, "src", "package-lock.json", "rollup.config.mjs"].every((file) => changedAt(file) < builtAt);
}

ensureDependencies();
if (!isBuilt()) {
  console.log("Building the library…");
  if (!runNode(["scripts/build.mjs", "--library-only", "--no-type-check"])) process.exit(1);
}

const { run } = await import("../dist/cli/program.js");
const { processTerminal } = await import("../dist/cli/terminal.js");
const args = ["preview", "--project", join(root, "webresources"), ...process.argv.slice(2)];
process.exitCode = await run(args, processTerminal());
