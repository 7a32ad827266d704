import type { MappedCode } from "./bundle.js";
import { namesDeclaredBy, parseJavaScript, type SyntaxNode } from "./syntax-tree.js";

/** What a statement declares that a window takes only once. */
function lexicalNames(statement: SyntaxNode): string[] {
  const isLexical =
    statement.type === "VariableDeclaration" ? statement.kind !== "var" : statement.type === "ClassDeclaration";
  return isLexical ? namesDeclaredBy(statement) : [];
}

/** Lets other scripts see a name, unless the window has it already. */
function shared(name: string, statement: SyntaxNode): string {
  const isMutable = statement.type === "VariableDeclaration" && statement.kind === "let";
  const access = isMutable
    ? `get: () => ${name}, set: (${name}$) => ${name} = ${name}$`
    : `value: ${name}, writable: true`;
  return `if (!("${name}" in this)) Object.defineProperty(this, "${name}", { ${access}, configurable: true });`;
}

/**
 * A classic script fails as a whole if the window has one of its `const`s, `let`s or classes: on its second load, or
 * after another script that holds the same file. In a block, each load has its own.
 */
export function reloadable(script: MappedCode): MappedCode {
  const { body } = parseJavaScript(script.code);
  const sharing = body.flatMap((statement) => lexicalNames(statement).map((name) => shared(name, statement)));
  const isStrict = body.some((statement) => "directive" in statement && statement.directive === "use strict");
  const functions = body.filter(({ type }) => type === "FunctionDeclaration").flatMap(namesDeclaredBy);
  const names = body.flatMap(namesDeclaredBy);
  // A block would refuse a function that is declared twice.
  if (sharing.length === 0 || functions.some((name) => names.indexOf(name) < names.lastIndexOf(name))) return script;
  const opening = [...(isStrict ? ['"use strict";'] : []), "{", ...functions.map((name) => `this.${name} = ${name};`)];
  return {
    code: `${opening.join(" ")}\n${script.code}${sharing.join("\n")}\n}\n`,
    map: { ...script.map, mappings: `;${script.map.mappings}` },
  };
}
