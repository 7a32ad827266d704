import { ms, target, times } from "../report.mjs";
import { bestPeer, isOurs } from "../standings.mjs";

const TIMING = { rounds: 61, warmUps: 10 };

export async function measure(browser) {
  const medians = await browser.run("change-set", { count: 1000, ...TIMING });
  const best = bestPeer(medians);
  const rows = Object.entries(medians).map(([name, time]) => {
    const verdict = target(`A change set with ${name}`, "no slower than the best peer", time <= best);
    return [name, ms(time), times(time / best), isOurs(name) ? verdict : ""];
  });
  return {
    title: "1,000 creates in a change set",
    method:
      "Building the request and reading the reply, for contacts with three texts and a customer lookup. Formwright " +
      "and dataverse-ify resolve the lookup; the other two are given its navigation property and entity set. The ids " +
      "are checked, and each library's request is then run by the test kit's service, and the saved rows compared. " +
      "For that, dataverse-ify's line ends and doubly encoded rows are put right first. " +
      `Medians of ${TIMING.rounds} rounds.`,
    table: [["Library", "Time", "To the best peer", "Target"], ...rows],
  };
}
