// The package again as CommonJS, for tools that load modules in a way of their own, such as Jest.
import { cpSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { root } from "./processes.mjs";

export const COMMON_JS = "dist/cjs";

const LOADER = "require-package.js";
const LOADER_CODE = `// Jest's own require cannot load an ES module, nor jsdom within jsdom. Node's can.
const nodeProcess = require("node:vm").runInThisContext("process");
module.exports = nodeProcess.getBuiltinModule("node:module").createRequire(__filename);
`;
const REQUIRE = /\brequire\('([^'.][^']*)'\)/g;

/** A rollup plug-in that has Node itself load other packages, whatever loads ours. */
export function loadPackagesByNode() {
  return {
    name: "load-packages-by-node",
    // Rollup's default takes any `document` for a browser's.
    resolveImportMeta: (property) => (property === "url" ? "require('node:url').pathToFileURL(__filename).href" : null),
    renderChunk(code, { fileName }) {
      const loader = `./${posix.relative(posix.dirname(fileName), LOADER)}`;
      // Jest also replaces `createRequire`.
      const isPackage = (name) => !isBuiltin(name) || name === "node:module";
      return code.replace(REQUIRE, (call, name) => (isPackage(name) ? `require('${loader}')('${name}')` : call));
    },
    generateBundle() {
      this.emitFile({ type: "asset", fileName: LOADER, source: LOADER_CODE });
      this.emitFile({ type: "asset", fileName: "package.json", source: '{ "type": "commonjs" }\n' });
    },
  };
}

/** TypeScript tells a declaration's kind of module from the folder that it is in. */
export function copyDeclarations(parts) {
  const filter = (path) => path.endsWith(".d.ts") || statSync(path).isDirectory();
  for (const part of parts) cpSync(join(root, "dist", part), join(root, COMMON_JS, part), { recursive: true, filter });
}
