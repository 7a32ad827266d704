import { dirname, resolve } from "node:path";
import ts from "typescript";
import { shown } from "../files/read.js";
import { readCompilerSettings } from "./compiler-options.js";

/** How far into exported objects a handler's dotted name is followed. */
const MAX_HANDLER_DEPTH = 4;

/**
 * One TypeScript program over all of a project's entries. Compiling file by file would be quicker, but would leave
 * `XrmEnum.FormType.Create` in the output: @types/xrm declares it as a const enum, and no such object exists in a form.
 */
export interface Compiler {
  /** The project's own source files, and those that would satisfy an import that finds nothing. */
  files: string[];
  errors(typeCheck: boolean): string[];
  /** The source file that an import means, unless it is a package's. */
  resolve(specifier: string, importer: string): string | undefined;
  /** The JavaScript of one of the project's source files. */
  emit(file: string): string | undefined;
  /** The dotted names of the functions that an entry exports. */
  functions(entry: string): string[];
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

function functionsIn(checker: ts.TypeChecker, owner: ts.Type, depth: number): string[] {
  return owner.getProperties().flatMap((property) => {
    const type = checker.getTypeOfSymbol(property);
    const isCallable = type.getCallSignatures().length > 0 || (type.flags & ts.TypeFlags.Any) !== 0;
    const hasMembers = depth > 1 && (type.flags & ts.TypeFlags.Object) !== 0 && !checker.isArrayLikeType(type);
    const members = hasMembers ? functionsIn(checker, type, depth - 1) : [];
    return [...(isCallable ? [property.name] : []), ...members.map((member) => `${property.name}.${member}`)];
  });
}

export function createCompiler(folder: string, entries: string[]): Compiler {
  const { options, declarations, problems } = readCompilerSettings(folder);
  const host = createHost(folder, options);
  const program = ts.createProgram([...entries, ...declarations], options, host);
  const sources = program
    .getSourceFiles()
    .filter((source) => !program.isSourceFileDefaultLibrary(source) && !source.fileName.includes("/node_modules/"));

  function compiled(file: string | undefined): ts.SourceFile | undefined {
    const source = file === undefined ? undefined : program.getSourceFile(file);
    return source && !source.isDeclarationFile && !program.isSourceFileFromExternalLibrary(source) ? source : undefined;
  }

  function awaitedFiles({ text, fileName }: ts.SourceFile): string[] {
    return ts
      .preProcessFile(text)
      .importedFiles.map((reference) => reference.fileName)
      .filter((name) => name.startsWith(".") && !ts.resolveModuleName(name, fileName, options, host).resolvedModule)
      .map((name) => resolve(dirname(fileName), name))
      .flatMap((path) => [path, `${path.replace(/\.[jt]s$/, "")}.ts`]);
  }

  return {
    files: sources.flatMap((source) => [resolve(source.fileName), ...awaitedFiles(source)]),

    errors(typeCheck) {
      const basic = [...problems, ...sources.flatMap((source) => program.getSyntacticDiagnostics(source))];
      if (basic.length > 0 || !typeCheck) return basic.map(describe);
      return sources.flatMap((source) => program.getSemanticDiagnostics(source)).map(describe);
    },

    resolve(specifier, importer) {
      const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, host);
      const source = compiled(resolvedModule?.resolvedFileName);
      return source && resolve(source.fileName);
    },

    emit(file) {
      const source = compiled(file);
      if (!source) return undefined;
      if (file.endsWith(".json")) return `export default JSON.parse(${JSON.stringify(source.text)});`;
      let code: string | undefined;
      program.emit(source, (_, text) => (code = text));
      return code;
    },

    functions(entry) {
      const checker = program.getTypeChecker();
      const source = program.getSourceFile(entry);
      const module = source && checker.getSymbolAtLocation(source);
      return module ? functionsIn(checker, checker.getTypeOfSymbol(module), MAX_HANDLER_DEPTH) : [];
    },
  };
}
