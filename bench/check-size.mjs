// npm run check:size [-- --no-build]: holds each bundle, minified and gzipped, to its bytes in size-budgets.json.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { fail, runNode } from "../scripts/lib/processes.mjs";

const { values: flags } = parseArgs({ options: { "no-build": { type: "boolean" } } });
if (!flags["no-build"] && !runNode(["scripts/build.mjs"])) process.exit(1);

const { sampleResources, scriptsByFormwright, webResources } = await import("./bundles.mjs");
const budgets = JSON.parse(readFileSync(new URL("size-budgets.json", import.meta.url), "utf8"));
const sizes = { ...(await scriptsByFormwright()), ...webResources(), ...sampleResources() };

// A bundle without a budget fails, and so does a budget without a bundle.
const over = Object.keys({ ...sizes, ...budgets }).filter((name) => {
  const [size, budget] = [sizes[name]?.gzipped, budgets[name]];
  console.log(`${name.padEnd(22)} ${String(size).padStart(6)} of ${budget} B`);
  return !(size <= budget);
});
if (over.length > 0) fail(`Over budget: ${over.join(", ")}. Shrink the code, or change bench/size-budgets.json.`);
