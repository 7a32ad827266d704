import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { dependencyFolder } from "../../package-files.js";
import { TSCONFIG_FILE } from "../../project.js";

/** "No inputs were found": the entries come from the project's config, not from `include`. */
const NO_INPUTS = 18003;

const WITHOUT_TSCONFIG: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  strict: true,
  types: ["xrm"],
  typeRoots: [dirname(dependencyFolder("@types/xrm"))],
};

/** What bundling needs, whatever the project's tsconfig.json says. */
const FOR_BUNDLING: ts.CompilerOptions = {
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowJs: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  newLine: ts.NewLineKind.LineFeed,
  noEmit: false,
  noEmitOnError: false,
  emitBOM: false,
  emitDeclarationOnly: false,
  declaration: false,
  composite: false,
  incremental: false,
  importHelpers: false,
  isolatedModules: false,
  verbatimModuleSyntax: false,
  rewriteRelativeImportExtensions: false,
  sourceMap: true,
  inlineSourceMap: false,
  inlineSources: true,
  sourceRoot: undefined,
  mapRoot: undefined,
  outFile: undefined,
  outDir: undefined,
  // Nothing is written to disk, so a JavaScript source cannot be overwritten by its own output.
  suppressOutputPathCheck: true,
};

export interface CompilerSettings {
  options: ts.CompilerOptions;
  /** What tsconfig.json includes. */
  files: string[];
  /** Where a new file would be included. */
  folders: string[];
  problems: ts.Diagnostic[];
}

export function readCompilerSettings(folder: string): CompilerSettings {
  const file = join(folder, TSCONFIG_FILE).replaceAll("\\", "/");
  if (!existsSync(file))
    return { options: { ...WITHOUT_TSCONFIG, ...FOR_BUNDLING }, files: [], folders: [], problems: [] };

  const { config, error } = ts.readConfigFile(file, ts.sys.readFile);
  const {
    options,
    fileNames,
    errors,
    wildcardDirectories = {},
  } = ts.parseJsonConfigFileContent(config, ts.sys, folder, FOR_BUNDLING, file);
  return {
    options: { ...options, ...FOR_BUNDLING },
    files: fileNames,
    folders: Object.keys(wildcardDirectories),
    problems: error ? [error] : errors.filter(({ code }) => code !== NO_INPUTS),
  };
}
