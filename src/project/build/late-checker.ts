import { type ChildProcess, fork } from "node:child_process";
import { constants, setPriority } from "node:os";
import { packageFile } from "../package-files.js";
import type { Build } from "./build.js";

type Verdict = Pick<Build, "errors" | "watchFiles">;

/** Checks types in another process, so that this one is free to serve the scripts meanwhile. */
export class LateChecker {
  #process: ChildProcess | undefined;
  #running: Promise<unknown> = Promise.resolve();
  #latest = 0;

  /** Resolves to nothing if another check is asked for before this one can start. */
  check(configFile: string): Promise<Verdict | undefined> {
    const turn = ++this.#latest;
    const verdict = this.#running.then(() => (turn === this.#latest ? this.#ask(configFile) : undefined));
    this.#running = verdict;
    return verdict;
  }

  stop(): void {
    this.#latest++;
    this.#process?.kill();
  }

  #ask(configFile: string): Promise<Verdict> {
    const child = (this.#process ??= startProcess());
    return new Promise((resolve) => {
      const settle = (verdict: Verdict): void => {
        child.off("message", settle).off("exit", giveUp);
        resolve(verdict);
      };
      const giveUp = (): void => {
        this.#process = undefined;
        settle({ errors: ["The type check ended without a result."], watchFiles: [] });
      };
      child.on("message", settle).on("exit", giveUp);
      child.send(configFile, (error) => error && giveUp());
    });
  }
}

function startProcess(): ChildProcess {
  const child = fork(packageFile("dist", "project", "build", "checking-process.js"), { execArgv: [] });
  // The reload comes first.
  if (child.pid !== undefined) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  return child;
}
