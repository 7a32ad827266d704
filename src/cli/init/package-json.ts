import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { z } from "zod";
import { decodeText } from "../../solution/door.js";
import { check, manifest, packageFile, readJson, readWith, shown } from "../../project/door.js";
import { ownDependency } from "./own-dependency.js";

const SCRIPTS = {
  start: "formwright preview",
  test: "vitest run",
  types: "formwright types",
  build: "formwright build",
  deploy: "formwright deploy",
};

/** Vitest runs TypeScript specs with no set-up. Its version 4 is the last to run on Node 20. */
const DEV_DEPENDENCIES = {
  "@types/xrm": manifest.dependencies["@types/xrm"]!,
  vitest: "^4.1.0",
};

/** What `npm init` writes as the test script. */
const PLACEHOLDER = /^echo "Error: no test specified"/;

const entries = z.record(z.string(), z.string()).optional();
const packageSchema = z.looseObject({ scripts: entries, dependencies: entries, devDependencies: entries });

export interface PackageJson {
  text: string;
  /** What the user's own scripts kept out. */
  notes: string[];
}

/** The package.json at `path` with what a project needs added. Whatever it has stays, and so does its layout. */
export function extendPackageJson(path: string, name: string): PackageJson {
  const exists = existsSync(path);
  const before = exists ? readWith(path, decodeText) : "";
  const content = exists ? readJson(path) : { name, private: true, type: "module" };
  const { scripts = {}, dependencies = {}, devDependencies = {} } = check(packageSchema, content, shown(path));

  const notes: string[] = [];
  for (const [script, command] of Object.entries(SCRIPTS)) {
    const own = scripts[script];
    if (own === undefined || PLACEHOLDER.test(own)) scripts[script] = command;
    else if (own !== command) notes.push(`Kept your "${script}" script. For this project, run "npx ${command}".`);
  }
  const needed = { ...DEV_DEPENDENCIES, [manifest.name]: ownDependency(dirname(path), packageFile()) };
  for (const [dependency, range] of Object.entries(needed)) {
    if (!(dependency in dependencies)) devDependencies[dependency] ??= range;
  }

  const indent = /^[ \t]+(?=")/m.exec(before)?.[0] ?? 2;
  const text = `${JSON.stringify({ ...(content as object), scripts, devDependencies }, null, indent)}\n`;
  return { text: before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text, notes };
}
