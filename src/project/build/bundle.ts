import { nodeResolve } from "@rollup/plugin-node-resolve";
import { type Plugin, rollup, type RollupLog } from "rollup";
import { minify } from "terser";
import { shown } from "../files/read.js";
import type { Script } from "../project.js";
import { messageOf, UserError } from "../../solution/door.js";
import type { Compiler } from "./compiler.js";

/** Rollup only warns of these, but the script would fail in the form. */
const FATAL_WARNINGS = new Map([
  ["UNRESOLVED_IMPORT", "Install that package or correct the import."],
  ["MISSING_EXPORT", "Correct the import."],
]);

export interface Bundle {
  code: string;
  exports: string[];
  /** Every file that went into it. */
  files: string[];
  warnings: string[];
}

function compiledBy(compiler: Compiler): Plugin {
  return {
    name: "typescript",
    resolveId: (specifier, importer) => (importer ? compiler.resolve(specifier, importer) : specifier),
    load: (file) => compiler.emit(file),
  };
}

/** A self-contained classic script that adds the entry's exports to its global. */
export async function bundle({ entry, global }: Script, compiler: Compiler): Promise<Bundle> {
  const warnings: string[] = [];
  function onwarn({ code = "", message }: RollupLog): void {
    const remedy = FATAL_WARNINGS.get(code);
    if (remedy) throw new Error(`${message.replace(/ – treating it as .*/, ".")} ${remedy}`);
    warnings.push(`${shown(entry)}: ${message}`);
  }

  try {
    const plugins = [compiledBy(compiler), nodeResolve({ browser: true, preferBuiltins: false })];
    const modules = await rollup({ input: entry, plugins, onwarn });
    // `extend` keeps what other scripts have put on the same global, or on its root.
    const { output } = await modules.generate({
      format: "iife",
      name: global,
      extend: true,
      exports: "named",
      esModule: false,
      inlineDynamicImports: true,
    });
    await modules.close();
    return { code: output[0].code, exports: output[0].exports, files: modules.watchFiles, warnings };
  } catch (error) {
    throw new UserError(`${shown(entry)}: ${messageOf(error)}`);
  }
}

export async function minified(code: string): Promise<string> {
  const result = await minify(code, { compress: { passes: 2 }, format: { ascii_only: true } });
  return result.code ?? "";
}
