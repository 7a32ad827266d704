import { expectSame } from "./check.mjs";

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * The median milliseconds of each `run`. They take turns, and each round starts with another, so that a busy spell
 * slows all alike. Every result goes to its `check`, outside the time.
 */
export async function timeInTurn(contenders, { rounds, warmUps }) {
  expectSame(crossOriginIsolated, true, "The page has a fine clock");
  const entries = Object.entries(contenders).map(([name, contender]) => ({ name, ...contender, times: [] }));
  for (let round = 0; round < warmUps + rounds; round++) {
    const first = round % entries.length;
    for (const { run, check, times } of [...entries.slice(first), ...entries.slice(0, first)]) {
      // Nobody should pay for the garbage of the one before.
      globalThis.gc({ type: "minor" });
      await sleep(0);
      const start = performance.now();
      const result = await run();
      if (round >= warmUps) times.push(performance.now() - start);
      await check(result);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}
