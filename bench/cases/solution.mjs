import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { strToU8, zipSync } from "fflate";
import { openProject } from "../../dist/project/index.js";
import { root } from "../../scripts/lib/processes.mjs";
import { expectSame } from "../page/check.mjs";
import { median } from "../page/timing.mjs";
import { ms, times } from "../report.mjs";

const REAL = resolve(root, process.env.FORMWRIGHT_DATA ?? "../shared/data", "solutions/architecture-review");
const COPIES = [1, 3, 6];
const ROUNDS = 3;

const CONFIG = {
  formatVersion: 1,
  publisher: { name: "bench", prefix: "bench" },
  solution: { name: "Bench", version: "1.0" },
  sources: ["export.zip"],
};

/** The tables and relationships of a real export several times over, each copy under a prefix and ids of its own. */
function multiplied(xml, copies) {
  const copyOf = (part, index) => {
    const mark = index.toString(16).padStart(2, "0");
    return part.replaceAll("cat_", `c${mark}_`).replace(/(?<=\{[\da-f]{8}-)[\da-f]{4}/gi, `cc${mark}`);
  };
  return xml.replace(/(?<=<(Entities|EntityRelationships)>)[^]*?(?=<\/\1>)/g, (part) =>
    Array.from({ length: copies }, (_, index) => (index === 0 ? part : copyOf(part, index))).join(""),
  );
}

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, time: performance.now() - start };
}

/** Each round has a folder of its own, since what was read is kept while its files stay the same. */
async function measureSize(scratch, copies) {
  const xml = multiplied(readFileSync(join(REAL, "customizations.xml"), "utf8"), copies);
  const zip = zipSync({ "solution.xml": readFileSync(join(REAL, "solution.xml")), "customizations.xml": strToU8(xml) });
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const folder = join(scratch, `${copies} ${rounds.length}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "export.zip"), zip);
    writeFileSync(join(folder, "formwright.config.json"), JSON.stringify(CONFIG));
    const parsing = await timed(() => parseXml(xml).root.name);
    const opening = await timed(async () => (await openProject(folder)).forms.length);
    rounds.push({ parsing: parsing.time, opening: opening.time, forms: opening.result });
  }
  const middle = (key) => median(rounds.map((round) => round[key]));
  return {
    megabytes: xml.length / 1e6,
    forms: middle("forms"),
    parsing: middle("parsing"),
    opening: middle("opening"),
  };
}

async function measureSizes() {
  const scratch = mkdtempSync(join(tmpdir(), "formwright-bench-"));
  try {
    const sizes = [];
    for (const copies of COPIES) sizes.push(await measureSize(scratch, copies));
    expectSame(
      sizes.map(({ forms }) => forms),
      COPIES.map((copies) => copies * sizes[0].forms),
      "The forms that were read",
    );
    return sizes.map(({ megabytes, forms, parsing, opening }) => [
      `${megabytes.toFixed(1)} MB`,
      forms,
      ms(opening),
      ms(opening / megabytes),
      times(opening / parsing),
    ]);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export async function measure() {
  const rows = existsSync(REAL) ? await measureSizes() : [["Not measured: the real solution is missing"]];
  return {
    title: "Opening a solution",
    method: `\`openProject\` on a real export's zip, with its tables multiplied. Medians of ${ROUNDS} rounds.`,
    table: [["XML", "Forms", "Opening", "For each MB", "Beside only parsing it"], ...rows],
  };
}
