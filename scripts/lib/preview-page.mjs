import { build } from "esbuild";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./processes.mjs";

const OUTPUT = "dist/preview";

/** The licences of the bundled packages ask that their notices go with their code. */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].map((folder) => {
    const licence = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    return `/*! ${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(root, folder, licence), "utf8")}*/\n`;
  });
}

/** The preview's page holds all that it needs, so its packages are no dependencies of ours. */
export async function buildPreviewPage() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { index: "src/preview/page/index.html", page: "src/preview/page/main.tsx" },
    outdir: OUTPUT,
    bundle: true,
    format: "iife",
    target: "es2022",
    loader: { ".html": "copy" },
    // The package calls itself free of side effects, which would drop the style sheets.
    ignoreAnnotations: true,
    metafile: true,
    logLevel: "error",
  });
  appendFileSync(join(root, OUTPUT, "page.js"), notices(Object.keys(metafile.inputs)).join(""));
}
