import { ms, times, whole } from "../report.mjs";

const [FEW, MANY] = [20, 200];
const CHANGES = 1000;
const TIMING = { rounds: 31, warmUps: 5 };

export async function measure(browser) {
  const time = await browser.run("rules", { counts: [FEW, MANY], changes: CHANGES, ...TIMING });
  return {
    title: "A change among many rules",
    method: `${whole(CHANGES)} changes of a column that one rule reads, on a mock form. Medians of ${TIMING.rounds} rounds.`,
    table: [
      [`${FEW} rules`, `${MANY} rules`, "Ratio"],
      [ms(time[FEW]), ms(time[MANY]), times(time[MANY] / time[FEW])],
    ],
  };
}
