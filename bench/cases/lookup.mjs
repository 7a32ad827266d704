import { readFileSync } from "node:fs";
import { sizeByEsbuild } from "../bundles.mjs";
import { whole } from "../report.mjs";

const SCRIPTS = {
  formwright: "Formwright",
  "xrm-web-api": "By hand on `Xrm.WebApi`",
  xrmquery: "By hand on @delegateas/xrmquery",
  "dataverse-ify": "By hand on dataverse-ify",
  "dynamics-web-api": "By hand on dynamics-web-api",
};

/** Lines of code as Prettier lays them out, with those of the files beside it that it imports. */
function countLines(file) {
  const code = readFileSync(new URL(`../locality/${file}`, import.meta.url), "utf8");
  const imported = [...code.matchAll(/from "\.\/(.+)"/g)].map(([, other]) => countLines(other));
  const own = code.split("\n").filter((line) => !/^\s*(\/\/|$)/.test(line) && !line.includes('from "./'));
  return imported.reduce((sum, lines) => sum + lines, own.length);
}

export async function measure(browser) {
  const table = [["Script", "Lines", "Gzipped bytes", "Round trips on load", "On a change"]];
  for (const [name, label] of Object.entries(SCRIPTS)) {
    const { gzipped } = await sizeByEsbuild({ [`./bench/locality/${name}.mjs`]: ["onLoad"] });
    const { onLoad, onChange } = await browser.run("lookup", name);
    table.push([label, countLines(`${name}.mjs`), whole(gzipped), onLoad, onChange]);
  }
  return {
    title: "The same job: a filtered lookup",
    method:
      "The sample's locality filter: a county's localities, or else its state's, with an only match filled in. The " +
      "scripts in `bench/locality/` are bundled by esbuild and pass the same checks on a mock form, with nothing " +
      "cached. Those by hand lock the lookup and drop stale answers, but empty it on every change and do not hold a " +
      "save that comes too soon.",
    table,
  };
}
