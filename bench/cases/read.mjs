import { ms, target, times } from "../report.mjs";
import { bestPeer, isOurs } from "../standings.mjs";

const TIMING = { rounds: 31, warmUps: 5 };

export async function measure(browser) {
  const { medians, bytes, keys } = await browser.run("read", TIMING);
  const { "`response.json()`": json, ...libraries } = medians;
  const best = bestPeer(libraries);
  const rows = Object.entries(medians).map(([name, time]) => {
    const subject = `Reading a page with ${name}`;
    const verdicts = [
      target(subject, "at most half the best peer", time <= best / 2),
      target(subject, "at most 2× `json()`", time <= json * 2),
    ];
    return [name, ms(time), times(time / best), times(time / json), ...(isOurs(name) ? verdicts : [])];
  });
  return {
    title: "Reading a page",
    method:
      `From the call to the results, for 5,000 annotated contacts of ${keys} keys, ${(bytes / 1e6).toFixed(1)} MB ` +
      "in all. Each has three texts, a choice, a date and two lookups. Every row's id, name, date, label and " +
      `customer are checked. Medians of ${TIMING.rounds} rounds.`,
    table: [["Library", "Time", "To the best peer", "To `json()`", "Target", "Second target"], ...rows],
  };
}
