import { target, whole } from "../report.mjs";

const MOST_GROWTH = 1e6;
const COUNT = 10_000;

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

export async function measure(browser) {
  const table = [["Call", `${whole(COUNT)} rows`, `${whole(COUNT * 10)} rows`, "If the caller keeps them", "Target"]];
  for (const work of ["bulk", "pages"]) {
    const small = await browser.run("memory", { work, count: COUNT });
    const large = await browser.run("memory", { work, count: COUNT * 10 });
    const kept = await browser.run("memory", { work, count: COUNT * 10, keeps: true });
    if (kept - large <= MOST_GROWTH) throw new Error(`The measure of ${work} does not see the rows that are kept.`);
    const verdict = target(
      `The memory of \`${work}\``,
      `grows by at most ${megabytes(MOST_GROWTH)}`,
      large - small <= MOST_GROWTH,
    );
    table.push([`\`${work}\``, ...[small, large, kept].map(megabytes), verdict]);
  }
  return {
    title: "Memory",
    method:
      "The most that the JavaScript heap has grown, after a collection that also empties the engine's caches, at each " +
      "tenth of the work. The service keeps nothing. As a control, the larger run is repeated with a caller that " +
      "keeps every result.",
    table,
  };
}
