// npm run faults [-- [--scale 10] [--seed 7]]
import { parseArgs } from "node:util";
import { fail, runNode } from "./lib/processes.mjs";

const { values } = parseArgs({ options: { scale: { type: "string", default: "10" }, seed: { type: "string" } } });
const scale = Number(values.scale);
const seed = Number(values.seed ?? Date.now() % 2 ** 31);
if (!(scale > 0) || !Number.isInteger(seed)) fail("--scale takes a number above 0, and --seed a whole number.");

console.log(`Scale ${scale}, seed ${seed}`);
process.env.FORMWRIGHT_FAULTS = JSON.stringify({ scale, seed });
process.exit(runNode(["scripts/test.mjs", "--no-build", "spec/faults/"]) ? 0 : 1);
