import { createRequire } from "node:module";
import { dirname, join } from "node:path";

interface Manifest {
  name: string;
  version: string;
  dependencies: Record<string, string>;
}

const MANIFEST = "xrm-formwright/package.json";
// A package finds itself by name only from below its own package.json, and dist/cjs has another.
const require = createRequire(import.meta.url.replace(/\/dist\/cjs(?=\/project\/[^/]+$)/, "/dist"));

/** This package's own package.json. */
export const manifest = require(MANIFEST) as Manifest;

/** The path of a file that ships with this package. */
export function packageFile(...path: string[]): string {
  return join(dirname(require.resolve(MANIFEST)), ...path);
}

/** Package managers need not put this package's dependencies where a project can see them. */
export function dependencyFolder(name: string): string {
  return dirname(require.resolve(`${name}/package.json`));
}
