import { whole } from "../report.mjs";

const WORK = { count: 10_000, latency: 100 };
const RULE = { ...WORK, limit: 2000, seconds: 10 };
/** Here the rounding of `Retry-After` is a large part of each wait. */
const SHORT_RULE = { ...WORK, limit: 1000, seconds: 1 };

const describe = ({ limit, seconds }) => `${whole(limit)} in ${seconds} s`;

/** The first window's writes can all go at once, and each later window's as soon as it opens. */
const leastTime = ({ count, limit, seconds, latency }) => (Math.ceil(count / limit) - 1) * seconds * 1000 + latency;

function bulkRow(rule, time) {
  const [least, taken] = [leastTime(rule), time].map((milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`);
  return ["Formwright `bulk`", describe(rule), whole(rule.count), taken, least];
}

export async function measure(browser) {
  const { time, savedByPeers } = await browser.run("throttle", { ...RULE, withPeers: true });
  const short = await browser.run("throttle", SHORT_RULE);
  return {
    title: "Writing to a throttling service",
    method:
      `${whole(WORK.count)} creates at ${WORK.latency} ms a request. The service admits so many writes in a window, and ` +
      "refuses the rest with 429. `bulk` has its default options; the peers send change sets of 100 until they reject. One run.",
    table: [
      ["Library", "Rule", "Rows saved", "Time", "Least possible"],
      bulkRow(RULE, time),
      bulkRow(SHORT_RULE, short.time),
      ...Object.entries(savedByPeers).map(([name, saved]) => [name, describe(RULE), whole(saved)]),
    ],
  };
}
