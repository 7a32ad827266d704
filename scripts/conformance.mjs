// npm run conformance [-- [--no-build] [part of a spec's path ...]]
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { fail, root, runNode } from "./lib/processes.mjs";

const { values: flags, positionals: filters } = parseArgs({
  options: { "no-build": { type: "boolean" } },
  allowPositionals: true,
});

const data = resolve(root, process.env.FORMWRIGHT_DATA ?? "../shared/data");
if (!existsSync(data)) fail(`The conformance data is not at ${data}. Set FORMWRIGHT_DATA to its folder.`);
process.env.FORMWRIGHT_DATA = data;

ensureDependencies();
const { findSpecs, runInNode } = await import("./lib/specs.mjs");

const specs = findSpecs(filters).filter((file) => file.startsWith("spec/conformance/"));
if (specs.length === 0) fail("No conformance spec matches.");
if (!flags["no-build"] && !runNode(["scripts/build.mjs"])) process.exit(1);
process.exit((await runInNode(specs)) ? 0 : 1);
