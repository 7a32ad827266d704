import { nodeResolve } from "@rollup/plugin-node-resolve";
import terser from "@rollup/plugin-terser";
import { isAbsolute } from "node:path";
import { COMMON_JS, loadPackagesByNode } from "./scripts/lib/common-js.mjs";
import { requireTypeScript } from "./scripts/lib/require-typescript.mjs";
import { stripTypes } from "./scripts/lib/strip-types.mjs";

const ENTRIES = ["index", "classic/index", "testing/index", "project/index"];
const PROGRAMS = ["cli/main", "project/build/checking-process", "project/check/run/main", "project/check/run/watchdog"];

const fileByFile = {
  external: (id) => !id.startsWith(".") && !isAbsolute(id),
  // An import through a door then names the file behind it, and loads nothing else of that part.
  treeshake: { moduleSideEffects: (id) => id.includes("web-globals") },
};

/** ES modules, one file for each source file, so that a user's bundler drops what is not imported. */
const modules = {
  ...fileByFile,
  input: [...ENTRIES, ...PROGRAMS].map((name) => `src/${name}.ts`),
  output: { dir: "dist", format: "es", preserveModules: true, preserveModulesRoot: "src" },
  plugins: [stripTypes(), requireTypeScript()],
};

const commonJs = {
  ...fileByFile,
  input: ENTRIES.map((name) => `./dist/${name}.js`),
  output: {
    dir: COMMON_JS,
    format: "cjs",
    preserveModules: true,
    preserveModulesRoot: "dist",
    dynamicImportInCjs: false,
    interop: "auto",
    esModule: true,
  },
  plugins: [loadPackagesByNode()],
};

/** A web resource, readable and minified. `extend` adds to a global that is there, so loading twice is harmless. */
function classicScript(input, file, name) {
  const output = { format: "iife", name, extend: true, esModule: false };
  return {
    input,
    plugins: [nodeResolve()],
    output: [
      { ...output, file: `dist/webresources/${file}.js` },
      { ...output, file: `dist/webresources/${file}.min.js`, plugins: [terser({ compress: { passes: 2 } })] },
    ],
  };
}

export default [
  modules,
  commonJs,
  classicScript("dist/index.js", "formwright", "Formwright"),
  classicScript("dist/classic/index.js", "formwright-classic", "window"),
];
