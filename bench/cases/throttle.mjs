import { target, whole } from "../report.mjs";

const WORK = { count: 10_000, latency: 100 };
const RULE = { ...WORK, limit: 2000, seconds: 10 };
/** Here the rounding of `Retry-After` is a large part of each wait. */
const SHORT_RULE = { ...WORK, limit: 1000, seconds: 1 };

const describe = ({ limit, seconds }) => `${whole(limit)} in ${seconds} s`;

/** The first window's writes can all go at once, and each later window's as soon as it opens. */
const leastTime = ({ count, limit, seconds, latency }) => (Math.ceil(count / limit) - 1) * seconds * 1000 + latency;

function bulkRow(rule, time) {
  const [least, taken] = [leastTime(rule), time].map((milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`);
  const share = `${((100 * leastTime(rule)) / time).toFixed(1)}%`;
  return ["Formwright `bulk`", describe(rule), whole(rule.count), taken, least, share];
}

export async function measure(browser) {
  const { time, savedByPeers } = await browser.run("throttle", { ...RULE, withPeers: true });
  const short = await browser.run("throttle", SHORT_RULE);
  return {
    title: "Writing to a throttling service",
    method:
      `${whole(WORK.count)} creates, with \`bulk\`'s default options, at ${WORK.latency} ms for each request. The ` +
      "service admits so many writes in any window of so many seconds, and counts each write of a batch. It refuses " +
      "the rest with 429 and a `Retry-After` of the seconds until there is room, rounded up. The share is the least " +
      "time that the rule allows, over the time taken. The peers send change sets of 100 until they reject. One run, " +
      "checked for every row saved exactly once.",
    table: [
      ["Library", "Rule", "Rows saved", "Time", "Least time", "Share", "Target"],
      [...bulkRow(RULE, time), target("The share of a throttled rate", "at least 90%", leastTime(RULE) / time >= 0.9)],
      bulkRow(SHORT_RULE, short.time),
      ...Object.entries(savedByPeers).map(([name, saved]) => [name, describe(RULE), whole(saved)]),
    ],
  };
}
