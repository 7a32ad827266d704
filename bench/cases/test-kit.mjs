import { median } from "../page/timing.mjs";
import { ms } from "../report.mjs";

const TIMING = { rounds: 31, warmUps: 5 };
const PAGES = 7;

export async function measure(browser) {
  const { 1000: warm } = await browser.run("test-kit", { counts: [1000], ...TIMING });
  const firsts = [];
  while (firsts.length < PAGES)
    firsts.push((await browser.run("test-kit", { counts: [1000], rounds: 1, warmUps: 0 }))[1000]);
  return {
    title: "Setting up a test",
    method: `Ten tables, 1,000 rows and an open form. Medians of ${TIMING.rounds} rounds, and of ${PAGES} new pages.`,
    table: [
      ["Warm", "First in a page"],
      [ms(warm), ms(median(firsts))],
    ],
  };
}
