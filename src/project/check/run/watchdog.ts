// A thread that ends its process when that is stuck in code which the guard cannot stop, such as a regular expression
// or what `eval` runs. It counts the processor's time, so that a busy machine is no reason.
import { workerData } from "node:worker_threads";
import { processorTime } from "./guard.js";

const TIME_LIMIT = 12_000;
const LOOK_INTERVAL = 500;

/** The number of the running step, and 0 outside a form. */
const progress = workerData as Int32Array;
let seen = { step: 0, since: 0 };

setInterval(() => {
  const step = Atomics.load(progress, 0);
  if (step !== seen.step) seen = { step, since: processorTime() };
  else if (step > 0 && processorTime() - seen.since > TIME_LIMIT) process.kill(process.pid, "SIGKILL");
}, LOOK_INTERVAL);
