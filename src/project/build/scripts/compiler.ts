import { resolve } from "node:path";
import ts from "typescript";
import { shown } from "../../files/read.js";
import type { SourceMap } from "../source-map.js";
import { typeScriptTree } from "../stamps.js";
import { awaitedPaths } from "./awaited-paths.js";
import { classicUses, neighboursOf, partsOf } from "./classic-parts.js";
import { readCompilerSettings } from "./compiler-options.js";
import { readScript } from "./script-text.js";
import { type TopLevel, topLevelOf } from "./top-level.js";
import { isInPackage, type Translation, type Translator } from "./translator.js";

/** One TypeScript program over all of a project's entries. It knows every const enum and every namespace. */
export interface Compiler extends Translator {
  /** The project's own source files. */
  sources: string[];
  /** Where a new file would satisfy an import that finds nothing, or declare a name. */
  awaitedFiles(): string[];
  errors(typeCheck: boolean): string[];
  topLevel(entry: string): TopLevel;
  /** Warns where one of the files that ship uses a global of a file that does not. */
  checkGlobalsShip(shipped: string[]): string[];
}

/** Parsing the DOM's and Xrm's declarations is most of a build's time, so a rebuild reuses them. */
const parsedDeclarations = new Map<string, ts.SourceFile>();

function createHost(folder: string, options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getCurrentDirectory: () => folder,
    getSourceFile(file, ...rest) {
      const known = parsedDeclarations.get(file);
      if (known && known.text === host.readFile(file)) return known;
      const source = host.getSourceFile(file, ...rest);
      if (source?.isDeclarationFile) parsedDeclarations.set(file, source);
      return source;
    },
  };
}

function describe({ file, start = 0, messageText }: ts.Diagnostic): string {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  if (!file) return message;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return `${shown(resolve(file.fileName))}:${line + 1}:${character + 1}: ${message}`;
}

function emit(program: ts.Program, source: ts.SourceFile): Translation {
  const translation: Translation = { code: "" };
  program.emit(source, (file, text) => {
    if (file.endsWith(".map")) translation.map = JSON.parse(text) as SourceMap;
    else translation.code = text.replace(/\/\/# sourceMappingURL=.*$/, "");
  });
  return translation;
}

/** A mistake in a file that no script holds is none of the build's. */
function unusedOf(neighbours: string[], entries: string[], program: ts.Program): ts.SourceFile[] {
  if (neighbours.length === 0) return [];
  const sourcesOf = (files: string[]): ts.SourceFile[] => files.flatMap((file) => program.getSourceFile(file) ?? []);
  const used = sourcesOf(entries).flatMap((entry) => partsOf(program, entry));
  return sourcesOf(neighbours).filter((source) => !used.includes(source));
}

function usesRequire({ statements, isDeclarationFile }: ts.SourceFile): boolean {
  const isCommonJs = (statement: ts.Statement): boolean =>
    ts.isImportEqualsDeclaration(statement)
      ? ts.isExternalModuleReference(statement.moduleReference)
      : ts.isExportAssignment(statement) && !!statement.isExportEquals;
  return !isDeclarationFile && statements.some(isCommonJs);
}

/** For ES modules the compiler drops `import x = require()` and `export =`, which the bundler takes as CommonJS. */
function createProgram(files: string[], options: ts.CompilerOptions, host: ts.CompilerHost): ts.Program {
  const program = ts.createProgram(files, options, host);
  if (!program.getSourceFiles().some(usesRequire)) return program;
  return ts.createProgram(files, { ...options, module: ts.ModuleKind.Preserve }, host);
}

export function createCompiler(folder: string, entries: string[]): Compiler {
  const { options, files, folders, problems } = readCompilerSettings(folder);
  const host = createHost(folder, options);
  const declarations = files.filter((file) => file.endsWith(".d.ts"));
  const neighbours = neighboursOf(entries, files);
  const program = createProgram([...entries, ...declarations, ...neighbours], options, host);
  const unused = unusedOf(neighbours, entries, program);
  const sources = program
    .getSourceFiles()
    .filter((source) => !program.isSourceFileDefaultLibrary(source) && !isInPackage(source.fileName));
  const checked = sources.filter((source) => !unused.includes(source));
  const translations = new Map<string, Translation>();

  function compiled(file: string | undefined): ts.SourceFile | undefined {
    const source = file === undefined ? undefined : program.getSourceFile(file);
    return source && !source.isDeclarationFile && !program.isSourceFileFromExternalLibrary(source) ? source : undefined;
  }

  /** A const enum's text is inlined from a file that may not be bundled, and so is not read otherwise. */
  function emitUngarbled(source: ts.SourceFile): Translation {
    const translation = emit(program, source);
    const suspects = /\\uFFFD/.test(translation.code)
      ? sources.filter(({ text }) => /\bconst\s+enum\b/.test(text))
      : [];
    for (const { fileName } of suspects) readScript(resolve(fileName));
    return translation;
  }

  return {
    sources: sources.map(({ fileName }) => resolve(fileName)),
    awaitedFiles: () => [...awaitedPaths(sources, options, host), ...folders.map(typeScriptTree)],

    errors(typeCheck) {
      const basic = [...problems, ...checked.flatMap((source) => program.getSyntacticDiagnostics(source))];
      if (basic.length > 0 || !typeCheck) return basic.map(describe);
      return checked.flatMap((source) => program.getSemanticDiagnostics(source)).map(describe);
    },

    resolve(specifier, importer) {
      const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, host);
      const source = compiled(resolvedModule?.resolvedFileName);
      return source && resolve(source.fileName);
    },

    translate(file) {
      const source = compiled(file);
      if (source && !translations.has(file)) translations.set(file, emitUngarbled(source));
      return translations.get(file);
    },

    topLevel: (entry) => topLevelOf(program, entry),

    checkGlobalsShip(shipped) {
      const files = new Set(shipped);
      const users = sources.filter(({ fileName }) => files.has(resolve(fileName)));
      const others = sources.filter((source) => !users.includes(source));
      const named = ({ fileName }: ts.SourceFile): string => shown(resolve(fileName));
      return classicUses(program, users.filter(ts.isExternalModule), others).map(
        ([user, used]) =>
          `${named(user)} uses a global of ${named(used)}, which no script holds. ` +
          'Export and import it, or list that file under "scripts" and as a dependency.',
      );
    },
  };
}
