/** What the watchdog is given. */
export interface Watch {
  /** The number of the running step, and 0 outside a form. */
  progress: Int32Array;
  /** For one step, in milliseconds of the processor's time. */
  timeLimit: number;
}

/** Gives a function that is told the step and the time now and then, and says whether one step has taken too long. */
export function createStallTest(timeLimit: number): (step: number, time: number) => boolean {
  let seen = { step: 0, since: 0 };
  return (step, time) => {
    if (step !== seen.step) seen = { step, since: time };
    return step > 0 && time - seen.since > timeLimit;
  };
}
