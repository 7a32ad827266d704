import { resolve } from "node:path";
import ts from "typescript";
import { partsOf } from "./classic-parts.js";

/** How far into exported objects a handler's dotted name is followed. */
const MAX_HANDLER_DEPTH = 4;
const MAX_NAMESPACE_DEPTH = 8;
/** What a classic script puts on the window. A `const` or a class stays off it, where no form finds it. */
const ON_WINDOW = ts.SymbolFlags.ValueModule | ts.SymbolFlags.Function | ts.SymbolFlags.FunctionScopedVariable;

/** What an entry declares outside any function. */
export interface TopLevel {
  /** Whether it imports or exports anything. */
  isModule: boolean;
  /** The dotted names of the functions that it exports. */
  exportedFunctions: string[];
  /** Its namespaces, functions and `var`s. */
  names: string[];
  /** The dotted names of the functions in its namespaces, by outermost namespace. */
  namespaces: Map<string, string[]>;
  /** Whether its namespaces hold anything that can be reached from outside. */
  exportsValues: boolean;
  /** The classic scripts that it refers to or uses, in the order of loading. It is the last itself. */
  parts: string[];
}

function functionsIn(checker: ts.TypeChecker, properties: ts.Symbol[], depth: number): string[] {
  return properties.flatMap((property) => {
    const type = checker.getTypeOfSymbol(property);
    const isCallable = type.getCallSignatures().length > 0 || (type.flags & ts.TypeFlags.Any) !== 0;
    const hasMembers = depth > 1 && (type.flags & ts.TypeFlags.Object) !== 0 && !checker.isArrayLikeType(type);
    const members = hasMembers ? functionsIn(checker, type.getProperties(), depth - 1) : [];
    return [...(isCallable ? [property.name] : []), ...members.map((member) => `${property.name}.${member}`)];
  });
}

/** A namespace merges across files, and a script holds only what its own files put there. */
function namespaceFunctions(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
  parts: ts.SourceFile[],
  depth: number,
): string[] {
  if (!symbol.declarations?.some((declaration) => parts.includes(declaration.getSourceFile()))) return [];
  if (!(symbol.flags & ts.SymbolFlags.ValueModule) || depth === 0)
    return functionsIn(checker, [symbol], MAX_HANDLER_DEPTH);
  const members = checker.getTypeOfSymbol(symbol).getProperties();
  return [
    ...(symbol.flags & ts.SymbolFlags.Function ? [symbol.name] : []),
    ...members
      .flatMap((member) => namespaceFunctions(checker, member, parts, depth - 1))
      .map((name) => `${symbol.name}.${name}`),
  ];
}

function holdsValue(checker: ts.TypeChecker, symbol: ts.Symbol, parts: ts.SourceFile[], depth: number): boolean {
  if (!symbol.declarations?.some((declaration) => parts.includes(declaration.getSourceFile()))) return false;
  if (symbol.flags !== ts.SymbolFlags.ValueModule || depth === 0) return true;
  const members = checker.getTypeOfSymbol(symbol).getProperties();
  return members.some((member) => holdsValue(checker, member, parts, depth - 1));
}

function declaredBy(statement: ts.Statement): ts.Node[] {
  const flags = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : [];
  if (flags?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword)) return [];
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.map(({ name }) => name);
  return (ts.isModuleDeclaration(statement) || ts.isFunctionDeclaration(statement)) && statement.name
    ? [statement.name]
    : [];
}

export function topLevelOf(program: ts.Program, entry: string): TopLevel {
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(entry);
  const isModule = source !== undefined && ts.isExternalModule(source);
  const module = isModule ? checker.getSymbolAtLocation(source) : undefined;
  const exports = module ? checker.getTypeOfSymbol(module).getProperties() : [];
  const parts = source ? (isModule ? [source] : partsOf(program, source)) : [];
  const symbols = parts
    .flatMap(({ statements }) => statements.flatMap(declaredBy))
    .flatMap((name) => checker.getSymbolAtLocation(name) ?? [])
    .filter(({ flags }) => flags & ON_WINDOW);
  const namespaces = symbols.filter(({ declarations }) => declarations?.some(ts.isModuleDeclaration));
  return {
    isModule,
    exportedFunctions: functionsIn(checker, exports, MAX_HANDLER_DEPTH),
    names: [...new Set(symbols.map(({ name }) => name))],
    namespaces: new Map(
      namespaces.map((symbol) => [symbol.name, namespaceFunctions(checker, symbol, parts, MAX_NAMESPACE_DEPTH)]),
    ),
    exportsValues: namespaces.some((symbol) => holdsValue(checker, symbol, parts, MAX_NAMESPACE_DEPTH)),
    parts: parts.map(({ fileName }) => resolve(fileName)),
  };
}
