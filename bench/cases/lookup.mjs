import { ms, target } from "../report.mjs";

const OPTIONS = { latency: 100, rounds: 7 };
const STARTS = { schema: ["Generated schema", 1], warm: ["Warm cache", 1], cold: ["Cold cache", 2] };

export async function measure(browser) {
  const loads = await browser.run("lookup", OPTIONS);
  const rows = Object.entries(STARTS).map(([start, [label, most]]) => {
    const { time, requests, roundTrips } = loads[start];
    const verdict = target(
      `Round trips to a filtered lookup, ${label.toLowerCase()}`,
      `at most ${most}`,
      roundTrips <= most,
    );
    return [label, ms(time), requests, roundTrips, verdict];
  });
  return {
    title: "Form load to a filtered lookup",
    method:
      `From OnLoad until a two-tier \`filterLookup\` is unlocked and offers the right rows, at ${OPTIONS.latency} ms ` +
      "for each request. Requests that are in flight together are one round trip. A warm cache is a new client with " +
      `the \`sessionStorage\` of an earlier form. No peer filters lookups. Medians of ${OPTIONS.rounds} loads.`,
    table: [["Metadata", "Time", "Requests", "Round trips", "Target"], ...rows],
  };
}
