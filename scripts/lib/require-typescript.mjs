const IMPORT = /^import ts from "typescript";$/m;
const REQUIRE = 'import { createRequire } from "node:module"; const ts = createRequire(import.meta.url)("typescript");';

/**
 * A rollup plug-in. Importing a CommonJS file makes Node scan it for its format and its exports, which for the
 * compiler's 9 MB is a fifth of a build's time. The sources keep the import, which gives them its types.
 */
export function requireTypeScript() {
  return {
    name: "require-typescript",
    transform: (code) => (IMPORT.test(code) ? { code: code.replace(IMPORT, REQUIRE), map: null } : undefined),
  };
}
