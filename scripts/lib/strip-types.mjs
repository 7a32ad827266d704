import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { transformSync } from "rolldown/utils";

/** A rollup plug-in that translates file by file, as `isolatedModules` allows. It checks no types. */
export function stripTypes() {
  return {
    name: "strip-types",
    resolveId(specifier, importer) {
      if (!importer || !specifier.startsWith(".")) return undefined;
      return [resolve(dirname(importer), specifier).replace(/\.js$/, ".ts")].find(existsSync);
    },
    transform(text, file) {
      if (!file.endsWith(".ts")) return undefined;
      const { code, errors } = transformSync(file, text, { target: "es2022", tsconfig: false });
      if (errors.length > 0) this.error(errors[0].message);
      return { code, map: null };
    },
  };
}
