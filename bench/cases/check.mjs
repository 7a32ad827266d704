import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "../../scripts/lib/processes.mjs";
import { expectSame } from "../page/check.mjs";
import { ms } from "../report.mjs";

const SIZES = [10, 100];
const TEXT_COLUMNS = Array.from({ length: 30 }, (_, index) => `bench_text${index}`);
const COLUMNS = {
  bench_regionid: { type: "lookup", target: "bench_region" },
  bench_kind: { type: "choice", options: { 1: "Port", 2: "Rail", 3: "Road" } },
  ...Object.fromEntries(TEXT_COLUMNS.map((name) => [name, "text"])),
};

const hasBug = (index) => index % 10 === 0;

const scriptOf = (index) => `
  function onLoad(context) {
    var region = context.getFormContext().getControl("bench_regionid");
    region.addPreSearch(function () {
      region.addCustomFilter('<filter><condition attribute="bench_name" operator="not-null"/></filter>');
    });
    onKind(context);
  }
  function onKind(context) {
    var form = context.getFormContext();
    form.getControl("bench_text0").setVisible(form.getAttribute("bench_kind").getValue() === 1);
  }
  function onRegion(context) {
    var form = context.getFormContext();
    var region = form.getAttribute("bench_regionid").getValue();
    ${hasBug(index) ? "" : "if (!region) return;"}
    Xrm.WebApi.retrieveRecord("bench_region", region[0].id, "?$select=bench_name").then(function (row) {
      form.getAttribute("bench_text1").setValue(row.bench_name);
    });
  }`;

function formOf(library) {
  const event = (attributes, name) =>
    `<event ${attributes}><Handlers><Handler functionName="${name}" libraryName="${library}" enabled="true" ` +
    `passExecutionContext="true"/></Handlers></event>`;
  const rows = Object.keys(COLUMNS).map(
    (name) => `<row><cell><control id="${name}" datafieldname="${name}"/></cell></row>`,
  );
  return `<form><tabs><tab name="general"><columns><column><sections><section name="summary">
    <rows>${rows.join("")}</rows></section></sections></column></columns></tab></tabs>
    <formLibraries><Library name="${library}"/></formLibraries><events>
    ${event('name="onload"', "onLoad")}${event('name="onchange" attribute="bench_kind"', "onKind")}
    ${event('name="onchange" attribute="bench_regionid"', "onRegion")}</events></form>`;
}

/** Each form has a table and a script of its own. */
function writeProject(folder, indexes) {
  const config = {
    formatVersion: 1,
    publisher: { name: "bench", prefix: "bench" },
    solution: { name: "Bench", version: "1.0" },
    forms: indexes.map((index) => ({ table: `bench_depot${index}`, file: `${index}.xml` })),
    webResources: indexes.map((index) => ({ name: `bench_/${index}.js`, file: `${index}.js` })),
  };
  const files = indexes.flatMap((index) => [
    [`metadata/bench_depot${index}.json`, JSON.stringify({ columns: COLUMNS })],
    [`${index}.xml`, formOf(`bench_/${index}.js`)],
    [`${index}.js`, scriptOf(index)],
  ]);
  files.push(["formwright.config.json", JSON.stringify(config)], ["metadata/bench_region.json", "{}"]);
  for (const [name, text] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

function measureSize(count) {
  const folder = mkdtempSync(join(tmpdir(), "formwright-bench-"));
  const indexes = Array.from({ length: count }, (_, index) => index);
  try {
    writeProject(folder, indexes);
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, [join(root, "dist/cli/main.js"), "check", "--json"], {
      cwd: folder,
    });
    const time = performance.now() - start;
    expectSame(
      JSON.parse(stdout).forms.map(({ findings }) => findings.map(({ kind }) => kind)),
      indexes.map((index) => (hasBug(index) ? ["error"] : [])),
      "The findings",
    );
    return [count, ms(time), ms(time / count)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function measure() {
  return {
    title: "Checking every form",
    method:
      "One whole run of `formwright check`. Each form has its own table, 32 columns and three handlers, and every " +
      "tenth has a bug that must be found.",
    table: [["Forms", "Time", "For each form"], ...SIZES.map(measureSize)],
  };
}
