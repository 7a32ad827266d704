import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program in the repository's root, and says whether it succeeded. */
export function run(program, args, options = {}) {
  return spawnSync(program, args, { cwd: root, stdio: "inherit", ...options }).status === 0;
}

export function runNode(args, options) {
  return run(process.execPath, args, options);
}

/** On Windows npm is a batch file, which only a shell can start. */
export function runNpm(args, options) {
  return process.platform === "win32"
    ? run(["npm", ...args].join(" "), [], { ...options, shell: true })
    : run("npm", args, options);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}
