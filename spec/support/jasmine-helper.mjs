import { recordTally } from "../../scripts/lib/tally.mjs";

// Specs that pack, install or drive a browser take long on a small machine. No spec asserts a duration.
jasmine.DEFAULT_TIMEOUT_INTERVAL = 600_000;

const tally = { passed: 0, failed: 0 };
jasmine.getEnv().addReporter({
  specDone({ status }) {
    if (status in tally) tally[status]++;
  },
  jasmineDone: () => recordTally(tally),
});
