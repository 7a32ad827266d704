import { spawnSync } from "node:child_process";
import { manifest, packageFile } from "../../src/project/package-files.js";
import { useScratchProject } from "../support/scratch-project.js";

describe("The command", () => {
  const project = useScratchProject();

  it("has help with examples for every command", async () => {
    const help = await project.succeeds("--help");
    const names = help
      .split("Commands:")[1]
      .split("Examples:")[0]
      .match(/(?<=^ {2})(?!help)\w+/gm);
    expect(names).toEqual(jasmine.arrayContaining(["init", "build", "pack"]));
    for (const name of names)
      expect(await project.succeeds(`help ${name}`)).toContain(`Examples:\n  formwright ${name}`);
  });

  it("does not repeat a secret that was passed as an option", async () => {
    for (const line of ["pack --client-secret=hush", "pack --client-secret hush"]) {
      const { code, errors } = await project.run(line);
      expect([code, errors]).toEqual([2, "error: unknown option '--client-secret'"]);
    }
  });

  it("exits with 0, 1 for a failure and 2 for wrong usage, and does not wait for a prompt", () => {
    const run = (...args) => spawnSync(process.execPath, [packageFile("dist/cli/main.js"), ...args]);
    expect(String(run("--version").stdout).trim()).toBe(manifest.version);
    expect([run("--version"), run("init"), run("pakc"), run()].map(({ status }) => status)).toEqual([0, 1, 2, 2]);
  });
});
