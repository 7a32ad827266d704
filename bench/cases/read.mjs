import { ms, times } from "../report.mjs";
import { bestPeer } from "../standings.mjs";

const TIMING = { rounds: 31, warmUps: 5 };

export async function measure(browser) {
  const { medians, bytes, keys } = await browser.run("read", TIMING);
  const { "`response.json()`": _floor, ...libraries } = medians;
  const best = bestPeer(libraries);
  const rows = Object.entries(medians).map(([name, time]) => [name, ms(time), times(time / best)]);
  return {
    title: "Reading a page",
    method:
      `5,000 annotated contacts of ${keys} keys, ${(bytes / 1e6).toFixed(1)} MB, each with texts, a choice, a date and ` +
      `two lookups. Medians of ${TIMING.rounds} rounds.`,
    table: [["Library", "Time", "To the best peer"], ...rows],
  };
}
