import { appendFileSync } from "node:fs";

/** Hands a runner's counts to scripts/ci.mjs, which adds them up for its closing line. */
export function recordTally({ passed, failed }) {
  const file = process.env.FORMWRIGHT_TALLY;
  if (file) appendFileSync(file, `${JSON.stringify({ passed, failed })}\n`);
}
