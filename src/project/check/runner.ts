import { type ChildProcess, fork } from "node:child_process";
import { UserError } from "../../solution/door.js";
import { packageFile } from "../package-files.js";
import type { Finding } from "./finding.js";
import { type FormJob, type RunnerMessage, type RunnerSetup, STOPPED } from "./messages.js";

const HEAP_MEGABYTES = 1536;
/** For a process that blocks without using the processor, which its own watchdog does not notice. */
const LONGEST_SILENCE = 180_000;
/** The same on every machine, since scripts format dates and numbers. */
const SURROUNDINGS = { TZ: "UTC", LC_ALL: "en_US.UTF-8" };

/** Checks one form at a time in a process of its own, which is replaced when a script brings it down. */
export class Runner {
  #child: ChildProcess | undefined;

  constructor(private readonly setup: RunnerSetup) {}

  /** `suspect` is the file to name if the process has to be ended. */
  check(job: FormJob, suspect: string | undefined): Promise<Finding[]> {
    const child = (this.#child ??= this.#start());
    const findings: Finding[] = [];
    let step: string | undefined;
    let watchdog: NodeJS.Timeout | undefined;

    return new Promise<Finding[]>((resolve, reject) => {
      const giveUp = (): void => {
        this.stop();
        if (step) resolve([...findings, { kind: "error", step, problem: STOPPED, file: suspect }]);
        else reject(new Error("The process that checks forms ended before it had opened one."));
      };
      child.on("error", reject).on("exit", giveUp);
      child.on("message", (message: RunnerMessage) => {
        clearTimeout(watchdog);
        watchdog = setTimeout(giveUp, LONGEST_SILENCE);
        if ("step" in message) step = message.step;
        else if ("finding" in message) findings.push(message.finding);
        else if ("refusal" in message) reject(new UserError(message.refusal));
        else {
          if (message.isSpent) this.stop();
          resolve(findings);
        }
      });
      child.send(job);
    }).finally(() => {
      clearTimeout(watchdog);
      child.removeAllListeners("message").removeAllListeners("exit").removeAllListeners("error");
      // A message that is still on its way to a process that has ended is of no interest.
      child.on("error", () => {});
    });
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #start(): ChildProcess {
    const variables = Object.entries(process.env).filter(([name]) => !name.startsWith("FORMWRIGHT_"));
    const child = fork(packageFile("dist/project/check/run/main.js"), {
      execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`],
      env: { ...Object.fromEntries(variables), ...SURROUNDINGS },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    child.send(this.setup);
    return child;
  }
}
