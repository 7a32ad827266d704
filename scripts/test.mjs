// npm test [-- [--no-build] [--no-browser] [part of a spec's path ...]]
import { parseArgs } from "node:util";
import { ensureBrowser } from "./lib/browser.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { fail, runNode } from "./lib/processes.mjs";

const { values: flags, positionals: filters } = parseArgs({
  options: { "no-build": { type: "boolean" }, "no-browser": { type: "boolean" } },
  allowPositionals: true,
});

ensureDependencies();
const { findSpecs, runInBrowser, runInNode } = await import("./lib/specs.mjs");

const specs = findSpecs(filters).filter((file) => !file.startsWith("spec/conformance/"));
if (specs.length === 0) fail(`No spec's path contains ${filters.join(" or ")}.`);

const isNodeOnly = (file) => file.endsWith(".node.spec.ts");
const browserSpecs = flags["no-browser"] ? [] : specs.filter((file) => !isNodeOnly(file));
// The test kit promises to run in both, so its specs do.
const nodeSpecs = specs.filter((file) => flags["no-browser"] || isNodeOnly(file) || file.startsWith("spec/testing/"));

if (!flags["no-browser"]) ensureBrowser();
if (!flags["no-build"] && specs.some(isNodeOnly) && !runNode(["scripts/build.mjs"])) process.exit(1);

const passedInBrowser = browserSpecs.length === 0 || (await runInBrowser(browserSpecs));
const passedInNode = nodeSpecs.length === 0 || (await runInNode(nodeSpecs));
process.exit(passedInBrowser && passedInNode ? 0 : 1);
