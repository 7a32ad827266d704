import { median } from "../page/timing.mjs";
import { ms, target } from "../report.mjs";

const MOST_TIME = 20;
const TIMING = { rounds: 31, warmUps: 5 };
const PAGES = 7;

export async function measure(browser) {
  const { 1000: warm } = await browser.run("test-kit", { counts: [1000], ...TIMING });
  const firsts = [];
  while (firsts.length < PAGES)
    firsts.push((await browser.run("test-kit", { counts: [1000], rounds: 1, warmUps: 0 }))[1000]);
  const verdict = target("Setting up a test", `under ${MOST_TIME} ms`, warm < MOST_TIME);
  return {
    title: "Setting up a test",
    method:
      "Defining ten tables, seeding 1,000 rows that each have a lookup, and opening a row's form. Medians of " +
      `${TIMING.rounds} rounds in one page, and of the first run in each of ${PAGES} new pages, ` +
      "which also compiles the test kit.",
    table: [
      ["Run", "Time", "Target"],
      ["Warm", ms(warm), verdict],
      ["First in a page", ms(median(firsts))],
    ],
  };
}
