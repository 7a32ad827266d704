// How much longer the compiler takes over a script with generated types than over an empty one. Needs a build.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { root } from "../scripts/lib/processes.mjs";
import { median } from "./page/timing.mjs";

const CONFIG = {
  formatVersion: 1,
  publisher: { name: "bench", prefix: "bench" },
  solution: { name: "Bench", version: "1.0" },
};

/** Those of a project from `formwright init`. */
const compilerOptions = {
  target: "ES2022",
  module: "ESNext",
  moduleResolution: "Bundler",
  lib: ["ES2023", "DOM"],
  types: ["xrm"],
  typeRoots: [join(root, "node_modules/@types")],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

function writeProject(folder, metadata) {
  const write = (name, value) => writeFileSync(join(folder, name), JSON.stringify(value));
  cpSync(join(metadata, "entity-definitions-v9.0"), join(folder, "metadata"), { recursive: true });
  cpSync(join(metadata, "csdl-v8.2.xml"), join(folder, "metadata/operations.xml"));
  cpSync(join(root, "spec/project/types/real-script.ts"), join(folder, "generated/script.ts"));
  writeFileSync(join(folder, "empty.ts"), "export {};\n");
  write("formwright.config.json", CONFIG);
  write("typed.json", { compilerOptions, include: ["generated"] });
  write("empty.json", { compilerOptions, files: ["empty.ts"] });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/xrm-formwright"), "junction");
}

/**
 * The median milliseconds of a whole `tsc` run: `typed` for a script with the types of the real tables and operations,
 * and `empty` for an empty script with @types/xrm. The target is a `ratio` under 3.
 */
export async function measureTypeCheck({ runs = 5 } = {}) {
  const metadata = resolve(root, process.env.FORMWRIGHT_DATA ?? "../shared/data", "metadata");
  if (!existsSync(metadata)) {
    console.log(`The type check was not measured: the real metadata is not at ${metadata}.`);
    return undefined;
  }

  const folder = mkdtempSync(join(tmpdir(), "formwright-bench-"));
  // A run that fails throws, so a type error cannot pass for a time.
  const time = (script, ...args) => {
    const start = performance.now();
    execFileSync(process.execPath, [join(root, script), ...args], { cwd: folder, encoding: "utf8", stdio: "pipe" });
    return performance.now() - start;
  };
  try {
    writeProject(folder, metadata);
    time("dist/cli/main.js", "types");
    // The two take turns, so that a busy spell slows both.
    const pairs = Array.from({ length: runs }, () =>
      ["typed.json", "empty.json"].map((config) => time("node_modules/typescript/bin/tsc", "--project", config)),
    );
    const [typed, empty] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    return { typed, empty, ratio: typed / empty };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
