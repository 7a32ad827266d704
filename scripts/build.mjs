// npm run build [-- [--no-type-check] [--library-only]]
// package.json runs this as prepack, for a tarball, and as postprepare, which npm runs in its clone of a git URL.
// It has no prepare script: npm warns of that one wherever the package is installed.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { copyDeclarations } from "./lib/common-js.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { fail, root, startNode } from "./lib/processes.mjs";

const { values: flags } = parseArgs({
  options: { "no-type-check": { type: "boolean" }, "library-only": { type: "boolean" } },
});

const ROLLUP = ["node_modules/rollup/dist/bin/rollup", "--config", "--silent", "--failAfterWarnings"];
const DECLARATIONS = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json", "--emitDeclarationOnly"];

ensureDependencies();
rmSync(join(root, "dist"), { recursive: true, force: true });
const steps = await Promise.all([
  startNode(ROLLUP),
  startNode(flags["no-type-check"] ? [...DECLARATIONS, "--noCheck"] : DECLARATIONS),
]);
const failed = steps.find(({ succeeded }) => !succeeded);
if (failed) fail(`${failed.output}The build failed.`);
copyDeclarations(["index.d.ts", "classic", "runtime", "solution", "testing", "project"]);

const { buildPreviewPage } = await import("./lib/preview-page.mjs");
await buildPreviewPage();

const { buildSample, packLibrary } = await import("./lib/solutions.mjs");
await packLibrary();
// The preview builds the sample itself, and shows its errors on the page.
if (!flags["library-only"]) await buildSample();
