// npm test [-- [--no-build] [--no-browser] [part of a spec's path ...]]
import { parseArgs } from "node:util";
import { ensureBrowser } from "./lib/browser.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { fail, startNode } from "./lib/processes.mjs";

const { values: flags, positionals: filters } = parseArgs({
  options: { "no-build": { type: "boolean" }, "no-browser": { type: "boolean" } },
  allowPositionals: true,
});

ensureDependencies();
const { findSpecs, isNodeOnly, runInBrowser, runInNode } = await import("./lib/specs.mjs");

const specs = findSpecs(filters).filter((file) => !file.startsWith("spec/conformance/"));
if (specs.length === 0) fail(`No spec's path contains ${filters.join(" or ")}.`);

const browserSpecs = flags["no-browser"] ? [] : specs.filter((file) => !isNodeOnly(file));
// The test kit promises to run in both, so its specs do.
const nodeSpecs = specs.filter((file) => flags["no-browser"] || isNodeOnly(file) || file.startsWith("spec/testing/"));

if (!flags["no-browser"]) ensureBrowser();

async function buildAndRunInNode() {
  if (!flags["no-build"] && specs.some(isNodeOnly)) {
    // `npm run typecheck` checks the types.
    const { succeeded, output } = await startNode(["scripts/build.mjs", "--no-type-check"]);
    process.stdout.write(output);
    if (!succeeded) return false;
  }
  return nodeSpecs.length === 0 || runInNode(nodeSpecs);
}

// The browser's specs import the sources, so they need not wait for the build.
const passed = await Promise.all([buildAndRunInNode(), browserSpecs.length === 0 || runInBrowser(browserSpecs)]);
process.exit(passed.every(Boolean) ? 0 : 1);
