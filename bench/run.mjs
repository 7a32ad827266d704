// npm run bench [-- [--no-build] [--write] [name ...]]
import { parseArgs } from "node:util";
import { ensureBrowser } from "../scripts/lib/browser.mjs";
import { ensureDependencies } from "../scripts/lib/dependencies.mjs";
import { fail, runNode } from "../scripts/lib/processes.mjs";

const CASES = [
  "lookup",
  "rules",
  "size",
  "read",
  "change-set",
  "throttle",
  "scale",
  "memory",
  "test-kit",
  "types",
  "build",
  "solution",
  "check",
];

const { values: flags, positionals: names } = parseArgs({
  options: { "no-build": { type: "boolean" }, write: { type: "boolean" } },
  allowPositionals: true,
});
const unknown = names.filter((name) => !CASES.includes(name));
if (unknown.length > 0) fail(`There is no case ${unknown.join(" or ")}. The cases are ${CASES.join(", ")}.`);
if (flags.write && names.length > 0) fail("--write replaces all of the page's figures, so it takes no names.");

ensureDependencies();
const executablePath = ensureBrowser();
if (!flags["no-build"] && !runNode(["scripts/build.mjs"])) process.exit(1);

const { openBrowser } = await import("./browser.mjs");
const { describeMachine, formatCase, writePage } = await import("./report.mjs");

const browser = await openBrowser(executablePath);
try {
  const machine = describeMachine(browser.version);
  const results = [];
  for (const name of names.length > 0 ? names : CASES) {
    const { measure } = await import(`./cases/${name}.mjs`);
    results.push({ name, ...(await measure(browser)) });
    console.log(await formatCase(results.at(-1)));
  }
  const measuredOn = `${machine()}\n`;
  console.log(measuredOn);
  if (flags.write) await writePage([measuredOn, ...(await Promise.all(results.map(formatCase)))]);
} finally {
  await browser.close();
}
