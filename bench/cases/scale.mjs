import { ms, target, times, whole } from "../report.mjs";

/** Ten would be exactly linear, and a hundred quadratic. */
const MOST_GROWTH = 15;

const WORK = [
  { work: "list", count: 5000, rounds: 11, warmUps: 2 },
  { work: "transaction", count: 100, rounds: 61, warmUps: 20 },
  { work: "bulk", count: 10_000, rounds: 5, warmUps: 1 },
];

export async function measure(browser) {
  const table = [["Call", "Rows", "Time for ten times as many", "Growth", "Target"]];
  for (const { work, count, ...timing } of WORK) {
    const medians = await browser.run("scale", { work, counts: [count, count * 10], ...timing });
    const growth = medians[count * 10] / medians[count];
    const verdict = target(`The growth of \`${work}\``, `at most ${MOST_GROWTH}×`, growth <= MOST_GROWTH);
    table.push([
      `\`${work}\``,
      `${whole(count)} to ${whole(count * 10)}`,
      ms(medians[count * 10]),
      times(growth),
      verdict,
    ]);
  }
  return {
    title: "Ten times the rows",
    method:
      "The same work at two sizes, in turn, without latency or throttling. A change set cannot hold more than 1,000 " +
      `writes, so it starts from 100. The time of \`bulk\` includes its service's. Growth up to ${MOST_GROWTH}× counts as linear.`,
    table,
  };
}
