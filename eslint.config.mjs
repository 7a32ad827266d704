import js from "@eslint/js";
import powerApps from "@microsoft/eslint-plugin-power-apps";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import importX from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each folder of src/, and the folders that it may import. */
const LAYERS = {
  odata: [],
  query: ["odata", "schema"],
  schema: ["odata"],
  webapi: ["odata", "query", "schema"],
  form: ["odata", "query", "schema", "webapi"],
  ribbon: ["odata", "webapi", "form"],
  classic: ["odata", "query", "webapi", "form"],
  testing: [],
  preview: ["testing"],
  cli: ["odata", "query", "schema", "webapi", "testing", "preview"],
};
const RUNTIME = ["odata", "query", "schema", "webapi", "form", "ribbon", "classic"];

const zones = Object.entries(LAYERS).map(([layer, allowed]) => ({
  target: `src/${layer}`,
  from: "src",
  except: [layer, ...allowed],
}));
const powerAppsRules = Object.keys(powerApps.rules).map((rule) => [`@microsoft/power-apps/${rule}`, "error"]);
const noImports = (regex, message) => ({ "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] });

export default tseslint.config(
  { ignores: ["**/dist/", "**/.cache/", "webresources/generated/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.jasmine } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["spec/**"],
    rules: { "no-restricted-globals": ["error", "fit", "fdescribe", "xit", "xdescribe"] },
  },
  {
    files: ["src/**/*.{ts,tsx}", "webresources/**/*.ts"],
    languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/only-throw-error": ["error", { allowThrowingUnknown: true }],
    },
  },
  {
    files: [...RUNTIME.map((layer) => `src/${layer}/**/*.ts`), "src/index.ts", "webresources/**/*.ts"],
    plugins: { "@microsoft/power-apps": powerApps },
    rules: {
      ...Object.fromEntries(powerAppsRules),
      ...noImports("^[^.]", "The runtime has no dependencies."),
      "no-alert": "error",
      "no-console": "error",
      "no-eval": "error",
      "no-restricted-properties": ["error", { object: "Xrm", property: "Page", message: "Take a form context." }],
    },
  },
  {
    files: ["src/classic/**/*.ts"],
    rules: { "no-restricted-properties": "off", "@microsoft/power-apps/use-client-context": "off" },
  },
  {
    files: ["webresources/**/*.ts"],
    rules: noImports("^(?!\\.|xrm-formwright(/classic)?$)|/src/", "A sample imports only the public entries."),
  },
);
