import { build } from "esbuild";
import { readdirSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { root, startNode } from "./processes.mjs";
import { recordTally } from "./tally.mjs";
import { traced } from "./traced-output.mjs";

// Specs are not type-checked, so esbuild only strips their types. Fixtures are imported as text.
const BUNDLING = {
  absWorkingDir: root,
  bundle: true,
  tsconfig: "tsconfig.json",
  loader: { ".xml": "text" },
  define: { "globalThis.FORMWRIGHT_FAULTS": process.env.FORMWRIGHT_FAULTS ?? "{}" },
  logLevel: "error",
};

export const isNodeOnly = (file) => file.endsWith(".node.spec.ts");

/** The spec files whose path contains one of `filters`; all of them without any. */
export function findSpecs(filters) {
  return readdirSync(join(root, "spec"), { recursive: true })
    .map((file) => `spec/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".spec.ts"))
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter.replaceAll("\\", "/"))))
    .sort();
}

export async function runInBrowser(specs) {
  const contents = specs.map((file) => `import "./${file}";`).join("\n");
  await build({
    ...BUNDLING,
    stdin: { contents, resolveDir: root },
    outfile: ".cache/spec/browser.js",
    ignoreAnnotations: true,
  });
  const { default: karma } = await import("karma");
  const config = await karma.config.parseConfig(join(root, "karma.conf.cjs"), null, {
    promiseConfig: true,
    throwErrors: true,
  });
  return new Promise((resolve) => {
    const server = new karma.Server(config, (exitCode) => resolve(exitCode === 0));
    server.on("run_complete", (_, { success, failed }) => recordTally({ passed: success, failed }));
    server.start();
  });
}

/** A part's specs share a process, and so what they load. The largest parts go first, so that none ends alone. */
function inGroups(specs) {
  const groups = new Map();
  for (const file of specs) {
    const part = /^spec\/[\w-]+(?=\/)|^spec/.exec(file)[0];
    groups.set(part, [...(groups.get(part) ?? []), file]);
  }
  const weight = ([, files]) => files.filter(isNodeOnly).length;
  return [...groups].sort((first, second) => weight(second) - weight(first));
}

async function runGroup([folder, specs], outdir, isBrief) {
  const start = performance.now();
  const files = specs.map((file) => `${outdir}/${file.replace(/\.ts$/, ".js")}`);
  const jasmine = ["node_modules/jasmine/bin/jasmine.js", "--config=spec/support/jasmine.json"];
  const { succeeded, output } = await startNode([...jasmine, ...files]);
  const seconds = Math.round((performance.now() - start) / 1000);
  const summary = /^\d+ specs?, .*/m.exec(output)?.[0];
  console.log(succeeded && isBrief ? `${folder}: ${summary} (${seconds} s)` : `${folder}:\n${traced(output)}`);
  return succeeded;
}

export async function runInNode(specs) {
  const outdir = `.cache/spec/node-${process.pid}`;
  await build({
    ...BUNDLING,
    entryPoints: specs,
    outdir,
    outbase: ".",
    platform: "node",
    format: "esm",
    splitting: true,
    packages: "external",
    sourcemap: true,
    sourcesContent: false,
  });
  const waiting = inGroups(specs);
  const isBrief = waiting.length > 1;
  const outcomes = [];
  async function work() {
    while (waiting.length > 0) outcomes.push(await runGroup(waiting.shift(), outdir, isBrief));
  }
  // One more than the cores, since a spec that drives a browser or a server often waits.
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
  rmSync(join(root, outdir), { recursive: true });
  return outcomes.every(Boolean);
}
