import { UserError } from "../../../solution/door.js";
import { shown } from "../../files/read.js";
import type { Project, Script } from "../../project.js";
import { withoutWindow } from "../references.js";
import { apparentFunctions } from "./apparent-functions.js";
import { type Bundle, bundle } from "./bundle.js";
import { classicScript } from "./classic-script.js";
import type { Compiler } from "./compiler.js";
import { readScript } from "./script-text.js";
import type { TopLevel } from "./top-level.js";
import type { Translator } from "./translator.js";
import { ANY_NAME, globalsWrittenBy, writesThroughThis } from "./window-writes.js";

export interface CompiledScript extends Bundle {
  /** The full dotted names of its functions. Unknown when it sets its global by itself. */
  functions?: string[];
}

export function fullNames({ global }: Script, members: string[]): string[] {
  return members.map((member) => withoutWindow(`${global}.${member}`));
}

/** Bundles a module without TypeScript. Nothing comes of it if the entry or one of its imports needs the compiler. */
export async function stripScript(
  script: Script,
  stripper: Translator,
  { folder }: Project,
): Promise<CompiledScript | undefined> {
  try {
    const bundled = await bundle(script, stripper, folder);
    if (bundled.exports.length === 0) return undefined;
    const entryCode = stripper.translate(script.entry, readScript(script.entry))?.code ?? "";
    return { ...bundled, functions: fullNames(script, apparentFunctions(entryCode, bundled.exports)) };
  } catch (error) {
    // If it is the user's mistake, the compiler's way meets it again, and describes it better.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The name that the script's global hangs on. The window itself has none. */
function rootOf({ global }: Script): string | undefined {
  return global === "window" ? undefined : withoutWindow(global).split(".")[0];
}

function withoutGlobal(script: Script, cause: string, remedy: string): string {
  return `${shown(script.entry)} would not define ${script.global}: ${cause}. ${remedy}`;
}

/** Warns of a module whose only export puts its handlers a level deeper than its global suggests. */
export function checkNesting(script: Script, { exports, functions = [] }: CompiledScript): string[] {
  const [only = ""] = exports;
  const isWrapper = exports.length === 1 && ["default", ...script.global.split(".")].includes(only);
  const nested = functions.find((name) => name.startsWith(`${fullNames(script, exports)[0]}.`));
  if (!isWrapper || !nested) return [];
  return [`${shown(script.entry)} defines ${nested}. For a name without "${only}", export each handler by itself.`];
}

function namespaceFunctions(script: Script, { namespaces, exportsValues }: TopLevel): string[] | undefined {
  const functions = namespaces.get(rootOf(script) ?? "");
  if (!functions) return undefined;
  const [stray] = functions;
  if (stray === undefined && !exportsValues) {
    throw new UserError(withoutGlobal(script, "its namespace exports nothing", 'Put "export" before its handlers.'));
  }
  if (stray && !functions.some((name) => `${name}.`.startsWith(`${withoutWindow(script.global)}.`))) {
    throw new UserError(
      withoutGlobal(script, `it defines ${stray}`, 'Correct its namespace, or its "global" in the config.'),
    );
  }
  return [...namespaces.values()].flat();
}

/** Whether the entry is written for a `<script>` element, and so makes its global by declaring it. */
function isClassic(script: Script, { isModule, names }: TopLevel, compiler: Compiler): boolean {
  const root = rootOf(script);
  if (isModule) return false;
  const { code = "" } = compiler.translate(script.entry, "") ?? {};
  const declaresGlobal = root === undefined ? names.length > 0 : names.includes(root);
  if (!declaresGlobal && !(code.includes(root ?? "") && writesThroughThis(code))) return false;
  // One that puts its global on the window by hand keeps its other names to itself.
  const written = globalsWrittenBy(code);
  return root === undefined ? written.length === 0 : !written.includes(root);
}

function compileClassic(script: Script, topLevel: TopLevel, compiler: Compiler, project: Project): CompiledScript {
  // A file that ships as a web resource of its own is loaded as one.
  const shipped = [...project.scripts.map(({ entry }) => entry), ...project.webResources.map(({ file }) => file)];
  const files = topLevel.parts.filter((file) => file === script.entry || !shipped.includes(file));
  const functions = namespaceFunctions(script, topLevel);
  return { ...classicScript(files, compiler, project.folder), exports: [], files, warnings: [], functions };
}

/** In a module, a namespace or a `var` is private. This makes the entry's add to the window's, as in a classic script. */
function sharingNamespace(root: string, { entry }: Script, compiler: Compiler): Translator {
  const declaration = new RegExp(`^var ${root.replaceAll("$", "\\$")}(;| =)`, "m");
  return {
    resolve: compiler.resolve,
    translate(file, text) {
      const translation = compiler.translate(file, text);
      if (!translation || file !== entry) return translation;
      const shared = (_: string, end: string): string =>
        `var ${root} = globalThis.${root}, ${root} = globalThis.${root} =${end === ";" ? ` ${root} || {};` : ""}`;
      return { ...translation, code: translation.code.replace(declaration, shared) };
    },
  };
}

function keepsPrivate(root: string, { names, namespaces }: TopLevel, { code }: Bundle): boolean {
  const written = globalsWrittenBy(code);
  return names.includes(root) && !written.includes(root) && (namespaces.has(root) || !written.includes(ANY_NAME));
}

/** Throws for an entry without exports that sets no global. One that sets another than its own gets a warning. */
function checkOwnGlobal(script: Script, { namespaces }: TopLevel, { code }: Bundle): string[] {
  const written = globalsWrittenBy(code);
  const root = rootOf(script);
  if (written.some((name) => root === undefined || name === root || name === ANY_NAME)) return [];
  const [namespace] = namespaces.keys();
  if (namespace !== undefined && written.length === 0) {
    const remedy = 'Correct its namespace, or its "global" in the config.';
    throw new UserError(withoutGlobal(script, `its namespace is ${namespace}`, remedy));
  }
  const remedy = 'Put "export" before its handlers, or list it under "webResources" to ship it as it is.';
  if (written.length === 0 || written.some((name) => name === "module" || name === "exports")) {
    throw new UserError(withoutGlobal(script, "it has no export statement, and does not set that global", remedy));
  }
  return [withoutGlobal(script, `it exports nothing, and sets ${written[0]}`, 'Correct its "global" in the config.')];
}

/** Builds any entry with the compiler: a module, a namespace, or a script that sets its global by itself. */
export async function compileScript(script: Script, compiler: Compiler, project: Project): Promise<CompiledScript> {
  const topLevel = compiler.topLevel(script.entry);
  if (isClassic(script, topLevel, compiler)) return compileClassic(script, topLevel, compiler, project);

  const bundled = await bundle(script, compiler, project.folder);
  if (bundled.exports.length > 0) return { ...bundled, functions: fullNames(script, topLevel.exportedFunctions) };
  const root = rootOf(script);
  if (root !== undefined && keepsPrivate(root, topLevel, bundled)) {
    const functions = namespaceFunctions(script, topLevel);
    const sharing = await bundle(script, sharingNamespace(root, script, compiler), project.folder);
    if (globalsWrittenBy(sharing.code).includes(root)) return { ...sharing, functions };
  }
  return { ...bundled, warnings: [...bundled.warnings, ...checkOwnGlobal(script, topLevel, bundled)] };
}
