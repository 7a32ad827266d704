import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { fail, root, runNode } from "./lib/processes.mjs";

ensureDependencies();
rmSync(join(root, "dist"), { recursive: true, force: true });
if (!runNode(["node_modules/rollup/dist/bin/rollup", "--config", "--silent", "--failAfterWarnings"])) {
  fail("The build failed.");
}

// The sample goes through the command as a user's project does. `npm run typecheck` checks its types.
const sample = ["--project", "webresources", "--no-type-check"];
if (existsSync(join(root, "webresources", "formwright.config.json"))) {
  if (!runNode(["dist/cli/main.js", "build", ...sample, "--out", "dist/webresources"])) process.exit(1);
}
