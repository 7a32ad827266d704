import { parseTsconfig } from "get-tsconfig";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "rolldown/utils";
import { TSCONFIG_FILE } from "../../project.js";
import type { SourceMap } from "../source-map.js";
import { mayUseConstEnum, xrmEnumLiterals } from "./const-enums.js";
import { isInPackage, type Translation, type Translator } from "./translator.js";

/** Syntax whose meaning depends on other files or on options. A match in a comment costs only time. */
const NEEDS_COMPILER = [
  /\b(const|declare)\s+enum\s/,
  /\benum\s+[\w$]+\s*\{[^}]*=\s*[a-z_$`]/i,
  /\b(namespace|module)\s+[\p{L}\d_$.]+\s*\{/u,
  /\b(import\s+[\w$]+|export)\s*=/,
  /(^|[{(,;]|\bexport)\s*@[\w$]|\baccessor\s/m,
];
const CLASS = /\bclass(\s+[\p{L}_$]|\s*[{<])/u;
/** The bundler's helpers for older targets are not TypeScript's, and are bigger. */
const HELPERS = "@oxc-project/runtime";

interface Settings {
  target: string;
  /** Whether class fields mean what they do in JavaScript. */
  definesFields: boolean;
}

function readSettings(tsconfig: string | undefined): Settings {
  if (tsconfig === undefined) return { target: "es2022", definesFields: true };
  const options = parseTsconfig(tsconfig).compilerOptions;
  const target = options?.target?.toLowerCase() ?? "es2025";
  return { target, definesFields: options?.useDefineForClassFields ?? /^es(202[2-9]|20[3-9]\d|next)$/.test(target) };
}

function strip(file: string, text: string, { target, definesFields }: Settings): Translation | undefined {
  const isPlain = /\.[cm]?[jt]s$/.test(file) && !NEEDS_COMPILER.some((syntax) => syntax.test(text));
  if (!isPlain || (!definesFields && CLASS.test(text))) return undefined;
  const define = text.includes("XrmEnum") ? xrmEnumLiterals() : {};
  const { code, map, errors } = transformSync(file, text, { target, define, tsconfig: false, sourcemap: true });
  if (errors.length > 0 || code.includes(HELPERS) || mayUseConstEnum(code)) return undefined;
  return { code, map: map as SourceMap };
}

/**
 * Translates file by file, with no need to load TypeScript, which alone takes longer than bundling. It throws at any
 * file that the compiler might translate otherwise.
 */
export function createTypeStripper(folder: string): Translator {
  const tsconfig = [join(folder, TSCONFIG_FILE)].find(existsSync);
  const translations = new Map<string, Translation | undefined>();
  let settings: Settings | undefined;
  return {
    tsconfig,
    translate(file, text) {
      if (isInPackage(file) && /\.[cm]?js$/.test(file)) return undefined;
      settings ??= readSettings(tsconfig);
      if (!translations.has(file)) translations.set(file, isInPackage(file) ? undefined : strip(file, text, settings));
      const translation = translations.get(file);
      if (!translation) throw new Error(`${file} needs the compiler.`);
      return translation;
    },
  };
}
