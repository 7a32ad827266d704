// The process in which `check` runs a project's scripts. Its first message is the setup, and each other is a form.
import { Worker } from "node:worker_threads";
import { messageOf, UserError } from "../../../solution/door.js";
import type { FormJob, RunnerMessage, RunnerSetup } from "../messages.js";
import { checkForm } from "./check-form.js";
import type { Watch } from "./stall.js";
import { Workshop } from "./workshop.js";

const STEP_TIME_LIMIT = 12_000;

const progress = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
let steps = 0;
const workerData: Watch = { progress, timeLimit: STEP_TIME_LIMIT };
new Worker(new URL("watchdog.js", import.meta.url), { workerData }).unref();

/** It resolves once the message has left, so that none is lost to a script which never yields. */
function send(message: RunnerMessage): Promise<void> {
  if (!("finding" in message)) Atomics.store(progress, 0, "step" in message ? ++steps : 0);
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

let firstOrganisation: Promise<unknown> | undefined;

async function answer(workshop: Workshop, job: FormJob): Promise<void> {
  try {
    // A mistake in the sample rows or the custom APIs concerns every form, and so ends the run.
    await (firstOrganisation ??= workshop.createOrganisation(workshop.setup.users[0]!));
    await send({ done: true, isSpent: await checkForm(workshop, job, send) });
  } catch (error) {
    await send({ refusal: error instanceof UserError ? error.message : ((error as Error).stack ?? messageOf(error)) });
  }
}

let workshop: Workshop | undefined;
process.on("message", (message: RunnerSetup | FormJob) => {
  if (workshop) void answer(workshop, message as FormJob);
  else workshop = new Workshop(message as RunnerSetup);
});
process.on("disconnect", () => process.exit());
// A visit listens for these itself. What comes after its end belongs to no form.
process.on("unhandledRejection", () => {}).on("uncaughtException", () => {});
