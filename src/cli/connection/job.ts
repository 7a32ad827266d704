import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../../solution/door.js";
import type { Service } from "./service.js";

const FIRST_POLL_MILLISECONDS = 50;
const LONGEST_POLL_MILLISECONDS = 5000;
const COMPLETED = 3;
const SUCCEEDED = 30;
const CANCELLED = 32;

export interface Job {
  /** Of its row in `asyncoperations`. */
  id: string;
  noun: "import" | "export";
  /** Follows the reason of a failure. */
  reference?: string;
  whileRunning?(): Promise<void>;
}

interface Outcome {
  statecode: number;
  statuscode: number;
  friendlymessage: string | null;
  message: string | null;
}

async function follow(service: Service, { id, noun, whileRunning }: Job): Promise<Outcome> {
  const path = `asyncoperations(${id})?$select=statecode,statuscode,friendlymessage,message`;
  for (let wait = FIRST_POLL_MILLISECONDS; ; wait = Math.min(wait * 2, LONGEST_POLL_MILLISECONDS)) {
    await sleep(wait);
    const outcome = await service.get<Outcome>(path).catch((error: unknown) => {
      throw new UserError(`The ${noun} may still be running: see the solution history. ${messageOf(error)}`);
    });
    if (outcome.statecode === COMPLETED) return outcome;
    await whileRunning?.();
  }
}

/** Waits for a system job, and throws the service's reason unless it succeeds. */
export async function finishJob(service: Service, job: Job): Promise<void> {
  const { statuscode, friendlymessage, message } = await follow(service, job);
  if (statuscode === SUCCEEDED) return;
  if (statuscode === CANCELLED) throw new UserError(`The ${job.noun} was cancelled in the environment.`);
  const reason = (friendlymessage || message || `status ${statuscode}`).replace(/\s+/g, " ");
  throw new UserError(`The ${job.noun} failed: ${reason}${job.reference ? ` (${job.reference})` : ""}`);
}
