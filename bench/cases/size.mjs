import { scriptsByEsbuild, scriptsByFormwright, sizeByEsbuild, webResources } from "../bundles.mjs";
import { whole } from "../report.mjs";

const PEERS = {
  "dynamics-web-api's client": { "dynamics-web-api": ["DynamicsWebApi"] },
  "dataverse-ify's client": { "dataverse-ify": ["XrmContextDataverseClient", "setMetadataCache"] },
  "@delegateas/xrmquery's client": { "@delegateas/xrmquery": ["XrmQuery"] },
};

export async function measure() {
  const [plain, shipped] = [await scriptsByEsbuild(), await scriptsByFormwright()];
  const table = [["A script with only", "By esbuild", "As shipped"]];
  for (const script of Object.keys(plain).filter((name) => name !== "runtime")) {
    table.push([`\`${script}\``, whole(plain[script].gzipped), whole(shipped[script].gzipped)]);
  }
  for (const [name, imports] of Object.entries(PEERS))
    table.push([name, whole((await sizeByEsbuild(imports)).gzipped)]);
  for (const [name, { gzipped }] of Object.entries(webResources()))
    table.push([`All of \`${name}\``, "", whole(gzipped)]);
  return {
    title: "Size",
    method: "Bytes, minified and gzipped at level 9: an ES2020 IIFE by esbuild, and what `formwright build` ships.",
    table,
  };
}
