import { times, whole } from "../report.mjs";

const WORK = [
  { work: "list", count: 5000, rounds: 11, warmUps: 2 },
  { work: "transaction", count: 100, rounds: 61, warmUps: 20 },
  { work: "bulk", count: 10_000, rounds: 5, warmUps: 1 },
  { work: "pages", count: 20_000, rounds: 3, warmUps: 0 },
];

export async function measure(browser) {
  const table = [["Call", "Rows", "Time grows by"]];
  for (const { work, count, ...timing } of WORK) {
    const medians = await browser.run("scale", { work, counts: [count, count * 10], ...timing });
    const growth = medians[count * 10] / medians[count];
    table.push([`\`${work}\``, `${whole(count)} to ${whole(count * 10)}`, times(growth)]);
  }
  return {
    title: "Ten times the rows",
    method:
      "The same work at two sizes, in turn, without latency. `pages` reads from the test kit, and writes between pages.",
    table,
  };
}
