import type { SourceMap } from "../source-map.js";

export interface Translation {
  code: string;
  map?: SourceMap;
}

/** Turns a project's source files into JavaScript, for the bundler. */
export interface Translator {
  /** The tsconfig.json whose `paths` the bundler follows, when there is no `resolve`. */
  tsconfig?: string;
  /** The source file that an import means, unless it is a package's. */
  resolve?(specifier: string, importer: string): string | undefined;
  /** Nothing for a file that needs no translation. */
  translate(file: string, text: string): Translation | undefined;
}

export function isInPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}
