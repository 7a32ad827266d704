import { build } from "esbuild";
import karma from "karma";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root, runNode } from "./processes.mjs";
import { recordTally } from "./tally.mjs";

// Specs are not type-checked, so esbuild only strips their types. Fixtures are imported as text.
const BUNDLING = {
  absWorkingDir: root,
  bundle: true,
  tsconfig: "tsconfig.json",
  loader: { ".xml": "text" },
  define: { "globalThis.FORMWRIGHT_FAULTS": process.env.FORMWRIGHT_FAULTS ?? "{}" },
  logLevel: "error",
};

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

export async function runInNode(specs) {
  const outdir = `.cache/spec/node-${process.pid}`;
  await build({
    ...BUNDLING,
    entryPoints: specs,
    outdir,
    outbase: ".",
    platform: "node",
    format: "esm",
    packages: "external",
    sourcemap: true,
  });
  const files = specs.map((file) => `${outdir}/${file.replace(/\.ts$/, ".js")}`);
  const jasmine = ["node_modules/jasmine/bin/jasmine.js", "--config=spec/support/jasmine.json"];
  const passed = runNode(["--enable-source-maps", ...jasmine, ...files]);
  rmSync(join(root, outdir), { recursive: true });
  return passed;
}
