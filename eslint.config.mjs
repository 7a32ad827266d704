import js from "@eslint/js";
import powerApps from "@microsoft/eslint-plugin-power-apps";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import importX from "eslint-plugin-import-x";
import globals from "globals";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";
import { layoutRules } from "./scripts/lib/layout-rules.mjs";

const TESTING_DOORS = ["testing/dataverse/door.ts", "testing/xrm/door.ts"];
/** An entry imports it for its effect, which a door would not pass on. */
const WEB_GLOBALS = "testing/web-globals.ts";

/** Each part of src/, and the doors that it may import. */
const PARTS = {
  runtime: [],
  solution: [],
  "testing/dataverse": ["solution/door.ts"],
  "testing/xrm": ["solution/door.ts", "testing/dataverse/door.ts"],
  project: ["runtime/door.ts", "solution/door.ts", ...TESTING_DOORS, WEB_GLOBALS],
  preview: ["solution/door.ts", ...TESTING_DOORS, "project/door.ts"],
  cli: ["runtime/door.ts", "solution/door.ts", ...TESTING_DOORS, "project/door.ts", "preview/door.ts"],
};

/** Each folder of the runtime, and the folders of it that it may import. */
const RUNTIME_LAYERS = {
  odata: [],
  schema: ["odata"],
  query: ["odata", "schema"],
  webapi: ["odata", "schema", "query"],
  form: ["odata", "schema", "query", "webapi"],
  ribbon: ["odata", "webapi", "form"],
  classic: ["odata", "query", "webapi", "form"],
};

const zonesIn = (from, allowedImports) =>
  Object.entries(allowedImports).map(([folder, allowed]) => ({
    target: `${from}/${folder}`,
    from,
    except: [folder, ...allowed],
    message: `${folder} may import ${allowed.join(", ") || "nothing else"}.`,
  }));
const zones = [
  ...zonesIn("src", PARTS),
  ...zonesIn("src/runtime", RUNTIME_LAYERS),
  { target: ["src/index.ts", "src/classic"], from: "src", except: ["runtime"] },
  { target: "src/testing/*.ts", from: "src", except: [...TESTING_DOORS, "testing/classic-stubs.ts", WEB_GLOBALS] },
  { target: "src", from: ["webresources", "spec", "scripts", "bench"], message: "The package holds only src/." },
  { target: "src/preview/page", from: ["src/preview/server", "src/project"], message: "The page runs in a browser." },
  { target: "src/preview/server", from: "src/preview/page", message: "The server runs in Node." },
];
const powerAppsRules = Object.keys(powerApps.rules).map((rule) => [`@microsoft/power-apps/${rule}`, "error"]);
const NO_IMPORT_TYPES = { selector: "TSImportType", message: "Use an import declaration." };
const IN_A_BROWSER = "This also runs in a browser, and shares no code with the runtime.";
const noImports = (regex, message) => ({ "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] });

export default tseslint.config(
  { ignores: ["**/dist/", "**/.cache/", "webresources/generated/", "spec/released/sample/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.jasmine } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.cjs", "spec/package/common-js/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["spec/**"],
    rules: { "no-restricted-globals": ["error", "fit", "fdescribe", "xit", "xdescribe"] },
  },
  {
    files: ["src/**/*.{ts,tsx}", "webresources/**/*.ts"],
    languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname } },
    plugins: { "import-x": importX, layout: layoutRules },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "layout/no-cycle": "error",
      "no-restricted-syntax": ["error", NO_IMPORT_TYPES],
      "import-x/no-restricted-paths": ["error", { zones, basePath: import.meta.dirname }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/only-throw-error": ["error", { allowThrowingUnknown: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}", "spec/**/*.ts"],
    plugins: { layout: layoutRules },
    rules: { "layout/folder-size": "error" },
  },
  {
    files: ["src/{solution,testing,preview/page}/**/*.{ts,tsx}"],
    rules: {
      ...noImports(`^(node:|xrm-formwright|(${builtinModules.join("|")})$)`, IN_A_BROWSER),
      "no-restricted-syntax": ["error", NO_IMPORT_TYPES, { selector: "ImportExpression", message: IN_A_BROWSER }],
    },
  },
  {
    files: ["src/project/**/*.ts"],
    rules: {
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        ...["stdout", "stderr"].map((property) => ({ object: "process", property })),
      ],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["src/{,classic/,testing/}*.ts", ...Object.keys(PARTS).map((part) => `src/${part}/**`)],
    rules: { "no-restricted-syntax": ["error", { selector: "Program", message: "Add this folder to PARTS." }] },
  },
  {
    files: ["src/{runtime,classic}/**/*.ts", "src/index.ts", "webresources/**/*.ts"],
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
    files: ["src/runtime/classic/**/*.ts"],
    rules: { "no-restricted-properties": "off", "@microsoft/power-apps/use-client-context": "off" },
  },
  {
    files: ["webresources/**/*.ts"],
    rules: noImports("^(?!\\.|xrm-formwright(/classic)?$)|/src/", "A sample imports only the public entries."),
  },
);
