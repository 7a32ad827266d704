import { shown } from "../../files/read.js";
import { declaredNames, namesDeclaredBy, nodesIn, parseJavaScript, type SyntaxNode } from "./syntax-tree.js";
import { ANY_NAME, globalsWrittenBy } from "./window-writes.js";

function topLevelNames(code: string): string[] {
  const { body, sourceType } = parseJavaScript(code);
  return sourceType === "module" ? [] : body.flatMap(namesDeclaredBy);
}

function usedName(node: SyntaxNode): string[] {
  const used = node.type === "MemberExpression" ? node.object : "callee" in node ? node.callee : undefined;
  return used?.type === "Identifier" ? [used.name] : [];
}

function undeclaredNames(code: string): string[] {
  const nodes = nodesIn(parseJavaScript(code));
  const declared = new Set(declaredNames(nodes));
  return nodes.flatMap(usedName).filter((name) => !declared.has(name));
}

/**
 * Warns where a file takes for a global what an `import "./file"` declares. The compiler allows that, but a bundled
 * file's names are its own. `codes` has the project's files of one bundle.
 */
export function checkPrivateNames(codes: Map<string, string>, importedBare: Set<string | undefined>): string[] {
  const imported = [...codes].filter(([file]) => importedBare.has(file));
  if (imported.length === 0) return [];
  const written = [...codes.values()].flatMap(globalsWrittenBy);
  if (written.includes(ANY_NAME)) return [];
  const wanted = new Set([...codes.values()].flatMap(undeclaredNames));
  const remedy = 'Export and import it, or list that file under "webResources" and as a dependency.';
  return imported.flatMap(([file, code]) =>
    topLevelNames(code)
      .filter((name) => wanted.has(name) && !written.includes(name))
      .map((name) => `${shown(file)} declares ${name}, which importing the file does not make a global. ${remedy}`),
  );
}
