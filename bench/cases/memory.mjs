import { whole } from "../report.mjs";

const NOISE = 1e6;
const COUNT = 10_000;

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

export async function measure(browser) {
  const table = [["Call", `${whole(COUNT)} rows`, `${whole(COUNT * 10)} rows`, "If the caller keeps them"]];
  for (const work of ["bulk", "pages"]) {
    const small = await browser.run("memory", { work, count: COUNT });
    const large = await browser.run("memory", { work, count: COUNT * 10 });
    const kept = await browser.run("memory", { work, count: COUNT * 10, keeps: true });
    if (kept - large <= NOISE) throw new Error(`The measure of ${work} does not see the rows that are kept.`);
    table.push([`\`${work}\``, ...[small, large, kept].map(megabytes)]);
  }
  return {
    title: "Memory",
    method: "The heap's greatest growth after a collection, sampled at each tenth of the work.",
    table,
  };
}
