import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root, runNpm } from "./processes.mjs";

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  const { dependencies, devDependencies } = packages[""];
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = join(folder, "package.json");
    return existsSync(join(root, manifest)) && readJson(manifest).version === packages[folder].version;
  });
}

/** Installs the locked dependencies if any is missing or outdated. Import packages only after calling this. */
export function ensureDependencies() {
  if (isInstalled()) return;
  console.log("Installing dependencies…");
  if (!runNpm(["ci", "--include=dev", "--ignore-scripts"])) fail("npm ci failed: see its output above.");
}
