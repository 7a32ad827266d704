import { ms, times } from "../report.mjs";
import { bestPeer } from "../standings.mjs";

const TIMING = { rounds: 61, warmUps: 10 };

export async function measure(browser) {
  const medians = await browser.run("change-set", { count: 1000, ...TIMING });
  const best = bestPeer(medians);
  const rows = Object.entries(medians).map(([name, time]) => [name, ms(time), times(time / best)]);
  return {
    title: "1,000 creates in a change set",
    method:
      "Building the request and reading the reply, for contacts with three texts and a customer. Formwright and " +
      "dataverse-ify resolve the lookup; the others are given its spelling. Each request is then run by the test " +
      "kit's service, dataverse-ify's with its line ends and encoding put right. " +
      `Medians of ${TIMING.rounds} rounds.`,
    table: [["Library", "Time", "To the best peer"], ...rows],
  };
}
