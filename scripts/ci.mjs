import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { root, runNpm } from "./lib/processes.mjs";

const hasData = existsSync(resolve(root, process.env.FORMWRIGHT_DATA ?? "../shared/data"));
const steps = [
  ["test"],
  ...(hasData ? [["run", "conformance", "--", "--no-build"]] : []),
  ["run", "lint"],
  ["run", "typecheck"],
  ["run", "check:format"],
  ["run", "check:docs"],
  ["run", "check:api"],
  ["run", "check:size", "--", "--no-build"],
  ["run", "check:publint"],
  ["run", "check:package"],
];

ensureDependencies();
mkdirSync(join(root, ".cache"), { recursive: true });
const tallyFile = join(root, ".cache", "tally.jsonl");
const env = { ...process.env, FORMWRIGHT_TALLY: tallyFile };

// A step that runs specs counts as its specs; any other step counts as one.
const total = { passed: 0, failed: 0 };
for (const step of steps) {
  writeFileSync(tallyFile, "");
  const succeeded = runNpm(step, { env });
  const tallies = readFileSync(tallyFile, "utf8").split("\n").filter(Boolean).map(JSON.parse);
  const sum = (key) => tallies.reduce((count, tally) => count + tally[key], 0);
  total.passed += succeeded ? Math.max(sum("passed"), 1) : sum("passed");
  total.failed += succeeded ? 0 : Math.max(sum("failed"), 1);
  if (!succeeded) console.error(`FAILED: npm ${step.join(" ")}`);
}

if (!hasData) console.log("Conformance was skipped: its data is not there.");
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed === 0 ? 0 : 1);
