import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program in the repository's root, and says whether it succeeded. */
export function run(program, args, options = {}) {
  return spawnSync(program, args, { cwd: root, stdio: "inherit", ...options }).status === 0;
}

export function runNode(args, options) {
  return run(process.execPath, args, options);
}

/** Runs Node beside other work. Its output is kept, so that it can be printed in one piece. */
export async function startNode(args, options) {
  const child = spawn(process.execPath, args, { cwd: root, stdio: ["ignore", "pipe", "pipe"], ...options });
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => chunks.push(chunk));
  const [code] = await once(child, "close");
  return { succeeded: code === 0, output: Buffer.concat(chunks).toString() };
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
