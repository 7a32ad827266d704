import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { transformSync } from "rolldown/utils";
import { readBytes } from "../../files/read.js";
import { dependencyFolder, manifest } from "../../package-files.js";
import { declaredNames, nodesIn, parseJavaScript, pathOf, type SyntaxNode } from "./syntax-tree.js";

const BROWSER_GLOBALS = /^(window|document|location|navigator|history|self|parent|top|(local|session)Storage)$/;
/** Other declarations of the client API put const enums beside these. */
const XRM_OBJECTS = /^(App|Copilot|Device|Encoding|Navigation|Page|Panel|Utility|WebApi)$/;

let xrmEnums: Record<string, string> | undefined;

/** The literal for each name like `XrmEnum.FormType.Update`. @types/xrm declares them, and a form has no such object. */
export function xrmEnumLiterals(): Record<string, string> {
  return (xrmEnums ??= readXrmEnums());
}

function readXrmEnums(): Record<string, string> {
  const declarations = readBytes(join(dependencyFolder("@types/xrm"), "index.d.ts")).toString();
  const namespace = declarations.slice(declarations.indexOf("namespace XrmEnum {"));
  const { code } = transformSync("enums.ts", namespace.replaceAll("const enum", "export enum"), { tsconfig: false });
  const enums = runInNewContext(`${code};XrmEnum`) as Record<string, Record<string, unknown>>;
  return Object.fromEntries(
    Object.entries(enums).flatMap(([name, members]) =>
      Object.entries(members)
        .filter(([member]) => /^[a-z_$][\w$]*$/i.test(member))
        .map(([member, value]) => [`XrmEnum.${name}.${member}`, JSON.stringify(value)]),
    ),
  );
}

/** A package's declarations can hold const enums that its JavaScript lacks. Ours hold none. */
function importedValues(node: SyntaxNode): string[] {
  if (node.type !== "ImportDeclaration") return [];
  const { value: specifier } = node.source;
  const isKnown = specifier.startsWith(".") || specifier.split("/")[0] === manifest.name;
  return isKnown ? node.specifiers.map(({ local }) => local.name) : [];
}

/** Whether the code reads a member of something that only a declaration file can tell from a const enum. */
export function mayUseConstEnum(code: string): boolean {
  const nodes = nodesIn(parseJavaScript(code));
  const values = new Set(["this", "arguments", ...declaredNames(nodes), ...nodes.flatMap(importedValues)]);
  const called = new Set<SyntaxNode>(nodes.flatMap((node) => ("callee" in node ? [node.callee] : [])));
  return nodes.some((node) => {
    if (node.type !== "MemberExpression" || called.has(node)) return false;
    const [root, member = ""] = pathOf(node);
    if (root === undefined || values.has(root)) return false;
    return root === "Xrm" ? !XRM_OBJECTS.test(member) : !(root in globalThis || BROWSER_GLOBALS.test(root));
  });
}
