import { scriptsByEsbuild, scriptsByFormwright, sizeByEsbuild, webResources } from "../bundles.mjs";
import { target, whole } from "../report.mjs";

const SCRIPTS = {
  addAsyncPreSearch: ["Only `addAsyncPreSearch`", 1500],
  createClient: ["Only `createClient`", 5800],
  runtime: ["The whole runtime", 14_000],
};

const PEERS = {
  "dynamics-web-api, its client": { "dynamics-web-api": ["DynamicsWebApi"] },
  "dataverse-ify, its client over `Xrm.WebApi`": { "dataverse-ify": ["XrmContextDataverseClient", "setMetadataCache"] },
  "@delegateas/xrmquery, its client": { "@delegateas/xrmquery": ["XrmQuery"] },
};

const bytes = ({ minified, gzipped }) => [whole(minified), whole(gzipped)];

export async function measure() {
  const bundlers = { esbuild: await scriptsByEsbuild(), "`formwright build`": await scriptsByFormwright() };
  const table = [["Script", "Bundler", "Minified", "Gzipped", "Target"]];
  for (const [script, [label, most]] of Object.entries(SCRIPTS)) {
    for (const [bundler, { [script]: size }] of Object.entries(bundlers)) {
      const verdict = target(`${label}, by ${bundler}`, `at most ${whole(most)} B`, size.gzipped <= most);
      table.push([label, bundler, ...bytes(size), verdict]);
    }
  }
  for (const [name, size] of Object.entries(webResources())) {
    table.push([`The web resource \`${name}\``, "`npm run build`", ...bytes(size)]);
  }
  for (const [name, imports] of Object.entries(PEERS))
    table.push([name, "esbuild", ...bytes(await sizeByEsbuild(imports))]);
  return {
    title: "Size",
    method:
      "Bytes, minified and then gzipped at level 9. esbuild makes an ES2020 IIFE, for the peers too. " +
      "`formwright build` uses Rollup and Terser, and makes what a project ships.",
    table,
  };
}
