// A thread that ends its process when that is stuck in code which the guard cannot stop, such as a regular expression
// or what `eval` runs. It counts the processor's time, so that a busy machine is no reason.
import { workerData } from "node:worker_threads";
import { processorTime } from "./guard.js";
import { createStallTest, type Watch } from "./stall.js";

const LOOK_INTERVAL = 500;

const { progress, timeLimit } = workerData as Watch;
const isStalled = createStallTest(timeLimit);

setInterval(() => {
  if (isStalled(Atomics.load(progress, 0), processorTime())) process.kill(process.pid, "SIGKILL");
}, LOOK_INTERVAL);
