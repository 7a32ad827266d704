import { spawn } from "node:child_process";
import { once } from "node:events";
import { createStallTest } from "../../../src/project/check/run/stall.js";
import { packageFile } from "../../../src/project/package-files.js";

describe("Check's watchdog", () => {
  it("gives each step the whole limit, and none to the time between forms", () => {
    const isStalled = createStallTest(10);
    expect([isStalled(0, 0), isStalled(0, 50)]).toEqual([false, false]);
    expect([isStalled(1, 60), isStalled(1, 70)]).toEqual([false, false]);
    expect([isStalled(2, 75), isStalled(2, 85), isStalled(2, 86)]).toEqual([false, false, true]);
  });

  it("ends a process that is stuck in a regular expression", async () => {
    const stuck = `
      const progress = new Int32Array(new SharedArrayBuffer(4)).fill(1);
      new worker_threads.Worker(process.argv[1], { workerData: { progress, timeLimit: -1 }, execArgv: [] });
      /(a+)+$/.test("a".repeat(99) + "!");`;
    // If the watchdog fails, this limit ends the process, and `killed` tells.
    const child = spawn(process.execPath, ["-e", stuck, packageFile("dist/project/check/run/watchdog.js")], {
      timeout: 50_000,
    });
    const [code, signal] = await once(child, "exit");
    expect(child.killed).toBeFalse();
    expect(signal ?? code).toBe(process.platform === "win32" ? 1 : "SIGKILL");
  }, 60_000);
});
