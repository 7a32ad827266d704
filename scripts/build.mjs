import { rmSync } from "node:fs";
import { join } from "node:path";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { fail, root, runNode } from "./lib/processes.mjs";

ensureDependencies();
rmSync(join(root, "dist"), { recursive: true, force: true });
if (!runNode(["node_modules/rollup/dist/bin/rollup", "--config", "--silent", "--failAfterWarnings"])) {
  fail("The build failed.");
}

const { buildPreviewPage } = await import("./lib/preview-page.mjs");
await buildPreviewPage();

const { buildSample, packLibrary } = await import("./lib/solutions.mjs");
await packLibrary();
// The preview builds the sample itself, and shows its errors on the page.
if (!process.argv.includes("--library-only")) await buildSample();
