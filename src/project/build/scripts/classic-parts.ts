// Files with no imports and no exports share one scope, so a script can need another without naming it.
import ts from "typescript";

const NAMESPACE = /\b(namespace|module)\s+[\p{L}\d_$.]+\s*\{/u;
/** A namespace is spread over many files, of which only those count whose members are used. A const enum is inlined. */
const NEEDS_ITS_FILE =
  ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Class | ts.SymbolFlags.RegularEnum;

function isClassic(source: ts.SourceFile): boolean {
  return !source.isDeclarationFile && !ts.isExternalModule(source);
}

function parse(file: string): ts.SourceFile {
  return ts.createSourceFile(file, ts.sys.readFile(file) ?? "", ts.ScriptTarget.Latest);
}

/** Those of the project's `files` that an entry in a namespace can see. Other entries see only what they name. */
export function neighboursOf(entries: string[], files: string[]): string[] {
  const isNamespace = (entry: string): boolean =>
    NAMESPACE.test(ts.sys.readFile(entry) ?? "") && isClassic(parse(entry));
  return entries.some(isNamespace) ? files.filter((file) => file.endsWith(".ts") && isClassic(parse(file))) : [];
}

function filesUsedBy(source: ts.SourceFile, checker: ts.TypeChecker): ts.SourceFile[] {
  const used = new Set<ts.SourceFile>();
  function visit(node: ts.Node): void {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    const found = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    const files = symbol && symbol.flags & NEEDS_ITS_FILE ? symbol.declarations?.map((at) => at.getSourceFile()) : [];
    if (files?.[0] && !files.includes(source)) used.add(files[0]);
    ts.forEachChild(node, visit);
  }
  visit(source);
  return [...used];
}

function hasCode({ statements }: ts.SourceFile): boolean {
  const isDeclared = (statement: ts.Statement): boolean =>
    ts.canHaveModifiers(statement) &&
    !!ts.getModifiers(statement)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
  return statements.some(
    (statement) =>
      !isDeclared(statement) && !ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement),
  );
}

/** Each of `users` with each classic script among `others` whose names it uses. */
export function classicUses(
  program: ts.Program,
  users: ts.SourceFile[],
  others: ts.SourceFile[],
): [ts.SourceFile, ts.SourceFile][] {
  const classics = others.filter(
    (source) => isClassic(source) && !source.fileName.endsWith(".json") && hasCode(source),
  );
  // Looking every name up takes time, which most projects need not spend.
  if (classics.length === 0) return [];
  return users.flatMap((user) =>
    filesUsedBy(user, program.getTypeChecker())
      .filter((used) => classics.includes(used))
      .map((used): [ts.SourceFile, ts.SourceFile] => [user, used]),
  );
}

/** A classic script, after those that it refers to with `/// <reference path>` or uses. */
export function partsOf(program: ts.Program, source: ts.SourceFile, seen = new Set<ts.SourceFile>()): ts.SourceFile[] {
  if (seen.has(source) || !isClassic(source)) return [];
  seen.add(source);
  const referenced = source.referencedFiles.flatMap(
    ({ fileName }) => program.getSourceFile(ts.resolveTripleslashReference(fileName, source.fileName)) ?? [],
  );
  const needed = [...referenced, ...filesUsedBy(source, program.getTypeChecker())];
  return [...needed.flatMap((file) => partsOf(program, file, seen)), source];
}
