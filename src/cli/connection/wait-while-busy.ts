import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../../solution/door.js";
import { causeOf } from "./cause.js";

/** An environment runs one import or publish at a time, and is still busy for a while after it reports one done. */
const BUSY = "0x80071151";
const THROTTLED = 429;
const PATIENCE_MINUTES = 10;
const MINUTE = 60_000;
const FIRST_PAUSE_MILLISECONDS = 25;
const LONGEST_PAUSE_MILLISECONDS = 10_000;

/** The client would pass its first retries in silence, so they are left to it only for plain throttling. */
function sendOnce<Body>(send: (retries?: number) => Promise<Body>): Promise<Body> {
  return send(0).catch((error: unknown) => {
    const cause = causeOf(error);
    if (cause?.status === THROTTLED && cause.code !== BUSY) return send();
    throw error;
  });
}

/** Sends a write again for as long as another operation holds the environment, and says so once a minute. */
export async function waitWhileBusy<Body>(
  send: (retries?: number) => Promise<Body>,
  warn: (line: string) => void,
): Promise<Body> {
  const start = Date.now();
  let announced = -1;
  for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MILLISECONDS)) {
    try {
      return await sendOnce(send);
    } catch (error) {
      if (causeOf(error)?.code !== BUSY) throw error;
    }
    const minutes = Math.floor((Date.now() - start) / MINUTE);
    if (minutes >= PATIENCE_MINUTES) {
      throw new UserError(`Another import or publish still runs after ${minutes} minutes (${BUSY}).`);
    }
    if (minutes > announced) {
      warn(`The environment is busy with another import or publish. Waiting up to ${PATIENCE_MINUTES - minutes} min.`);
    }
    announced = minutes;
    // The client adds the wait that the service names.
    await sleep(pause);
  }
}
