import { isAbsolute } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { runInThisContext } from "node:vm";
import { type InputOptions, type Plugin, rolldown, type RolldownLog } from "rolldown";
import { minify } from "rolldown/utils";
import { messageOf, UserError } from "../../../solution/door.js";
import { readJson, shown } from "../../files/read.js";
import { packageFile } from "../../package-files.js";
import type { Script } from "../../project.js";
import { moved, type SourceMap } from "../source-map.js";
import { checkPrivateNames } from "./private-names.js";
import { readScript } from "./script-text.js";
import { isInPackage, type Translator } from "./translator.js";

/** The bundler takes no pattern of another realm, and Jest runs this file in one. */
const NodeRegExp = runInThisContext("RegExp") as RegExpConstructor;

const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|json)$/;
const BARE_IMPORT = /^\s*import\s*["']([^"']+)["']/gm;
const MODULE_SYSTEM_TEST = /\btypeof\s+(module|exports)\b/;
const EXPORT_GETTER = /^\tObject\.defineProperty\(exports, "[^"]+", \{/gm;
const EMPTY_MAP: SourceMap = { version: 3, sources: [], names: [], mappings: "" };

/** As TypeScript does, this takes a source before the JavaScript that was once compiled beside it. */
const SOURCES_FIRST: InputOptions["resolve"] = {
  extensions: [".ts", ".tsx", ".mjs", ".js", ".jsx", ".json"],
  extensionAlias: { ".js": [".ts", ".tsx", ".js", ".jsx"], ".mjs": [".mts", ".mjs"], ".cjs": [".cts", ".cjs"] },
};

export interface MappedCode {
  code: string;
  map: SourceMap;
}

export interface Bundle extends MappedCode {
  exports: string[];
  /** Every file that went into it. */
  files: string[];
  warnings: string[];
}

interface Loaded {
  files: string[];
  /** The JavaScript of those that are the project's own. */
  codes: Map<string, string>;
  importedBare: Set<string | undefined>;
}

/** A library that asks for a module system sets a global when it finds none, which is all that a bare import can want. */
function setsGlobalInstead(code: string): boolean {
  return MODULE_SYSTEM_TEST.test(code) && !/\brequire\s*\(/.test(code);
}

/** Matches a path with either kind of slash. */
function pathPattern(path: string): string {
  const names = path.split(/[\\/]/).map((name) => name.replace(/[$()*+.?[\]^{|}]/g, "\\$&"));
  return names.join("[\\\\/]");
}

function translatedBy(
  { resolve, translate }: Translator,
  entry: string,
  { files, codes, importedBare }: Loaded,
): Plugin {
  // The library's own files are many and need nothing, so the bundler reads them by itself.
  const library = new NodeRegExp(`^${pathPattern(packageFile("dist", "runtime"))}`);
  return {
    name: "typescript",
    // An entry stays itself, though a source of the same name lies beside it or its path has a link.
    resolveId: resolve
      ? (specifier, importer) => (importer ? resolve(specifier, importer) : entry)
      : { filter: { id: new NodeRegExp(`^${pathPattern(entry)}$`) }, handler: () => entry },
    load: {
      filter: { id: { include: new NodeRegExp(SOURCE_FILE), exclude: [library, new NodeRegExp(/^\0/)] } },
      async handler(file) {
        if (!isAbsolute(file)) return undefined;
        files.push(file);
        if (file.endsWith(".json")) return { code: JSON.stringify(readJson(file)), moduleType: "json" };
        const text = readScript(file);
        const { code, map } = translate(file, text) ?? { code: text };
        for (const [, specifier] of code.matchAll(BARE_IMPORT)) {
          importedBare.add((await this.resolve(specifier!, file, { skipSelf: false }))?.id);
        }
        if (!isInPackage(file)) codes.set(file, code);
        const isScript = file === entry || (importedBare.has(file) && setsGlobalInstead(code));
        return {
          code: isScript ? `${code}\nexport {};` : code,
          map: map && { ...map, sources: [file] },
          moduleType: "js",
        };
      },
    },
  };
}

/** The bundler draws the source under its message. */
function describe({ code, message, id, loc, exporter }: RolldownLog): string {
  if (code === "UNRESOLVED_IMPORT") {
    const specifier = exporter ?? /resolve '(.*?)'/.exec(message)?.[1];
    return `Could not resolve "${specifier}" from ${shown(id ?? "")}. Install that package or correct the import.`;
  }
  const [reason = ""] = stripVTControlCharacters(message)
    .replace(/^\[\w+\] /, "")
    .split("\n");
  // The bundler's own remedies are options that a project does not have.
  if (reason.includes("Bundling CSS")) return 'A script cannot import CSS. List the style sheet under "webResources".';
  if (reason.includes("top-level await"))
    return `A form's script cannot await outside a function (in ${shown(id ?? "")}).`;
  const place = loc && id ? ` (in ${shown(id)})` : "";
  return code === "MISSING_EXPORT" ? `${reason}${place} Correct the import.` : `${reason}${place}`;
}

/** The bundler only warns of these, but the script would fail in the form, or the compiler knows better. */
function isFatal({ code }: RolldownLog, translator: Translator): boolean {
  return code === "UNRESOLVED_IMPORT" || (code === "IMPORT_IS_UNDEFINED" && !translator.resolve);
}

async function generate({ entry, global }: Script, translator: Translator, folder: string): Promise<Bundle> {
  const logs: RolldownLog[] = [];
  const loaded: Loaded = { files: [], codes: new Map(), importedBare: new Set() };
  const modules = await rolldown({
    input: entry,
    cwd: folder,
    platform: "browser",
    tsconfig: translator.tsconfig ?? false,
    resolve: translator.resolve ? { extensions: [".mjs", ".js", ".json"] } : SOURCES_FIRST,
    transform: { define: { "process.env.NODE_ENV": '"production"' } },
    checks: {
      commonJsVariableInEsm: false,
      pluginTimings: false,
      bundlerTimings: false,
      ineffectiveDynamicImport: false,
      unsupportedTsconfigOption: false,
    },
    plugins: [translatedBy(translator, entry, loaded)],
    onLog: (level, log) => void (level === "warn" && logs.push(log)),
  });
  const { output } = await modules
    .generate({
      dir: folder,
      format: "iife",
      name: global,
      // This keeps what other scripts have put on the same global, or on its root.
      extend: true,
      exports: "named",
      esModule: false,
      codeSplitting: false,
      generatedCode: { symbols: false },
      sourcemap: "hidden",
      // Outside the function, strict mode would refuse `this.window = this.window || {}`.
      strict: false,
      intro: '"use strict";',
    })
    .finally(() => modules.close());
  const [{ code, map, exports, imports }] = output;
  const [fatal] = [
    ...logs.filter((log) => isFatal(log, translator)),
    ...imports.map((exporter) => ({ code: "UNRESOLVED_IMPORT", message: "", exporter, id: entry })),
  ];
  if (fatal) throw new Error(describe(fatal));
  return {
    // A script can load twice, and then defines its getters again.
    code: code.replace(EXPORT_GETTER, "$& configurable: true,"),
    // A bundle of which nothing is left has no map.
    map: moved((map as SourceMap | null) ?? EMPTY_MAP, folder, folder),
    exports,
    files: loaded.files,
    warnings: [
      ...logs.map((log) => `${shown(entry)}: ${describe(log)}`),
      ...checkPrivateNames(loaded.codes, loaded.importedBare),
    ],
  };
}

/** A self-contained classic script that adds the entry's exports to its global. */
export async function bundle(script: Script, translator: Translator, folder: string): Promise<Bundle> {
  try {
    return await generate(script, translator, folder);
  } catch (error) {
    const [first] = (error as { errors?: RolldownLog[] }).errors ?? [];
    if (first instanceof UserError) throw new UserError(first.message);
    throw new UserError(`${shown(script.entry)}: ${first ? describe(first) : messageOf(error)}`);
  }
}

export async function minified({ code, map }: MappedCode): Promise<MappedCode> {
  const result = await minify("script.js", code, {
    // The minifier must not bring in syntax that is newer than the project's target.
    compress: { target: "es2015" },
    mangle: { toplevel: false },
    codegen: { asciiOnly: true, legalComments: "inline" },
    sourcemap: true,
    inputMap: map,
  });
  const [error] = result.errors;
  if (error) throw new UserError(error.message);
  const { version, sources, sourcesContent, names, mappings } = result.map as SourceMap;
  return { code: result.code, map: { version, sources, sourcesContent, names, mappings } };
}
