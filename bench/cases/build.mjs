import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { root } from "../../scripts/lib/processes.mjs";
import { median, sleep } from "../page/timing.mjs";
import { ms, times } from "../report.mjs";

const RUNS = 11;
const COMMAND = join(root, "dist/cli/main.js");
const TSC = join(root, "node_modules/typescript/bin/tsc");
/** As a person would, each save leaves the type check of the one before time to end. */
const PAUSE_IN_TYPE_CHECKS = 2;

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** The sample as a user's project, and beside its config two more, with copies of its Lead script. */
function writeProject(folder) {
  const write = (name, value) => writeFileSync(join(folder, name), JSON.stringify(value));
  cpSync(join(root, "webresources"), folder, { recursive: true });
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(root, join(folder, "node_modules/xrm-formwright"), "junction");
  symlinkSync(join(root, "node_modules/@types"), join(folder, "node_modules/@types"), "junction");
  const config = readJson(folder, "formwright.config.json");
  const { compilerOptions } = readJson(root, "templates/tsconfig.json");
  write("tsconfig.json", { compilerOptions, files: config.scripts.map(({ entry }) => entry) });

  const scripts = Array.from({ length: 30 }, (_, index) => {
    const entry = `src/copy-${index}.ts`;
    cpSync(join(folder, "src/lead.ts"), join(folder, entry));
    return { entry, name: `fw_/copy-${index}.js`, global: `Fw.Copy${index}` };
  });
  for (const count of [3, 30]) {
    write(`${count}.json`, {
      ...config,
      scripts: scripts.slice(0, count),
      forms: [],
      ribbons: [],
      output: `dist-${count}`,
    });
  }
}

/** They take turns, so that a busy spell slows all alike. The first round is not counted. */
function timeCommands(commands, cwd) {
  const taken = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let round = 0; round <= RUNS; round++) {
    for (const [name, args] of Object.entries(commands)) {
      const start = performance.now();
      execFileSync(process.execPath, args, { cwd, stdio: "pipe" });
      if (round > 0) taken[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(taken).map(([name, list]) => [name, median(list)]));
}

async function timeRebuilds(cwd, pause) {
  const preview = spawn(process.execPath, [COMMAND, "preview", "--port", "0"], { cwd });
  const lines = createInterface(preview.stdout)[Symbol.asyncIterator]();
  async function printed(pattern) {
    const { done, value } = await lines.next();
    if (done || value.includes("failed")) throw new Error("The preview did not build.");
    return pattern.exec(value)?.[0] ?? printed(pattern);
  }
  try {
    const url = await printed(/http:\S+/);
    const taken = [];
    for (let round = 0; round < RUNS; round++) {
      await sleep(pause);
      const start = performance.now();
      appendFileSync(join(cwd, "src/lead.ts"), `export const saved${round} = true;\n`);
      await printed(/^Built/);
      const script = await (await fetch(`${url}WebResources/fw_/lead.js`)).text();
      taken.push(performance.now() - start);
      if (!script.includes(`saved${round}`)) throw new Error("The preview served the old script.");
    }
    return median(taken);
  } finally {
    if (preview.kill()) await once(preview, "close");
  }
}

export async function measure() {
  const folder = mkdtempSync(join(tmpdir(), "formwright-bench-"));
  try {
    writeProject(folder);
    const build = (...args) => [COMMAND, "build", ...args];
    const { tsc, checked, unchecked, few, many } = timeCommands(
      {
        tsc: [TSC, "--noEmit"],
        checked: build(),
        unchecked: build("--no-type-check"),
        few: build("--project", "3.json"),
        many: build("--project", "30.json"),
      },
      folder,
    );
    const rebuild = await timeRebuilds(folder, tsc * PAUSE_IN_TYPE_CHECKS);
    const besideTsc = (work, time) => [work, ms(time), `\`tsc --noEmit\`: ${ms(tsc)}`, times(time / tsc)];
    return {
      title: "Building",
      method: `The command on the sample, and on copies of its Lead script. Medians of ${RUNS} runs.`,
      table: [
        ["Work", "Time", "Beside", "Ratio"],
        besideTsc("`build`", checked),
        besideTsc("`build --no-type-check`", unchecked),
        besideTsc("From a save until the preview serves it", rebuild),
        ["`build` of 30 scripts", ms(many), `3 scripts: ${ms(few)}`, times(many / few)],
      ],
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
