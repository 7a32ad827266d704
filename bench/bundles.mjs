// The sizes of the built library, as scripts that import parts of it. Needs a build.
import { build as esbuild } from "esbuild";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "../dist/project/build/build.js";
import * as runtime from "../dist/index.js";
import { root } from "../scripts/lib/processes.mjs";

/** What each script imports. */
const SCRIPTS = {
  addAsyncPreSearch: ["addAsyncPreSearch"],
  filterLookup: ["filterLookup"],
  applyRules: ["applyRules"],
  createClient: ["createClient"],
  runtime: Object.keys(runtime),
};

const sizeOf = (code) => ({ minified: Buffer.byteLength(code), gzipped: gzipSync(code, { level: 9 }).length });

/** A bundle is run before it is weighed, so that one whose code was dropped cannot pass for small. */
function checkedSize(code, names, exportsOf) {
  const global = { Headers, URL };
  runInNewContext(code, Object.assign(global, { window: global, self: global }));
  const missing = names.filter((name) => !exportsOf(global)?.[name]);
  if (missing.length > 0) throw new Error(`The bundle lacks ${missing.join(", ")}.`);
  return sizeOf(code);
}

/** `imports` lists the names to take from each module. */
export async function sizeByEsbuild(imports) {
  const names = Object.values(imports).flat();
  const lines = Object.entries(imports).map(([module, taken]) => `import { ${taken} } from "${module}";`);
  const { outputFiles } = await esbuild({
    stdin: { contents: `${lines.join("\n")}\nwindow.Script = { ${names} };`, resolveDir: root },
    // The repository's tsconfig.json would lead "xrm-formwright" to src/, and not to dist/.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2020",
    write: false,
  });
  return checkedSize(outputFiles[0].text, names, (global) => global.Script);
}

export async function scriptsByEsbuild() {
  const sizes = {};
  for (const [script, names] of Object.entries(SCRIPTS))
    sizes[script] = await sizeByEsbuild({ "xrm-formwright": names });
  return sizes;
}

/** As `formwright build` makes them in a user's project. */
export async function scriptsByFormwright() {
  const folder = mkdtempSync(join(tmpdir(), "formwright-size-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(root, join(folder, "node_modules/xrm-formwright"), "junction");
    const scripts = Object.entries(SCRIPTS).map(([script, names]) => {
      writeFileSync(join(folder, `${script}.ts`), `export { ${names} } from "xrm-formwright";\n`);
      return { entry: `${script}.ts`, name: `size_/${script}.js`, global: `Size.${script}` };
    });
    const config = join(folder, "formwright.config.json");
    const [publisher, solution] = [
      { name: "size", prefix: "size" },
      { name: "Size", version: "1.0" },
    ];
    writeFileSync(config, JSON.stringify({ formatVersion: 1, publisher, solution, scripts }));

    const { resources, errors } = await build(config, { typeCheck: false });
    if (errors.length > 0) throw new Error(errors.join("\n"));
    return Object.fromEntries(
      Object.entries(SCRIPTS).map(([script, names]) => {
        const { content } = resources.find(({ name }) => name === `size_/${script}.js`);
        return [script, checkedSize(String(content), names, (global) => global.Size[script])];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The two web resources in the library's own solution. */
export function webResources() {
  const read = (name) => readFileSync(join(root, "dist/webresources", `${name}.min.js`), "utf8");
  return {
    "formwright.js": checkedSize(read("formwright"), SCRIPTS.runtime, (global) => global.Formwright),
    "formwright-classic.js": checkedSize(read("formwright-classic"), ["CrmWebApiLib", "CommonLib"], (global) => global),
  };
}

/** Those of the sample solution, each with the schema that it imports. */
export function sampleResources() {
  const folder = join(root, "dist/webresources/fw_");
  const files = readdirSync(folder).filter((file) => file.endsWith(".min.js"));
  return Object.fromEntries(
    files.map((file) => [`fw_/${file.replace(".min", "")}`, sizeOf(readFileSync(join(folder, file)))]),
  );
}
