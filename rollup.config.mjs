import { nodeResolve } from "@rollup/plugin-node-resolve";
import terser from "@rollup/plugin-terser";
import { isAbsolute } from "node:path";
import { stripTypes } from "./scripts/lib/strip-types.mjs";

/** ES modules, one file for each source file, so that a user's bundler drops what is not imported. */
const modules = {
  input: [
    "src/index.ts",
    "src/classic/index.ts",
    "src/testing/index.ts",
    "src/project/index.ts",
    "src/cli/main.ts",
    "src/project/build/checking-process.ts",
    "src/project/check/run/main.ts",
    "src/project/check/run/watchdog.ts",
  ],
  external: (id) => !id.startsWith(".") && !isAbsolute(id),
  // An import through a door then names the file behind it, and loads nothing else of that part.
  treeshake: { moduleSideEffects: false },
  output: { dir: "dist", format: "es", preserveModules: true, preserveModulesRoot: "src" },
  plugins: [stripTypes()],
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
  classicScript("dist/index.js", "formwright", "Formwright"),
  classicScript("dist/classic/index.js", "formwright-classic", "window"),
];
