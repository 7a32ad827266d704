import { build } from "../../../src/project/build/build.js";
import { defineTable } from "../../../src/testing/index.js";
import { useScratchProject } from "../../support/scratch-project.js";

const lookup = (target) => ({ type: "lookup", target });
const TABLES = {
  fab_van: {
    fab_kind: { type: "choice", options: { 1: "Small", 2: "Large" } },
    fab_seats: "integer",
    fab_townid: lookup("fab_town"),
    fab_depotid: lookup("fab_depot"),
    fab_spareid: lookup("fab_town"),
  },
  fab_depot: { fab_townid: lookup("fab_town") },
  fab_town: {},
};
const cells = ["fab_kind", "fab_seats", "fab_townid", "fab_depotid"].map(
  (name) => `<row><cell><control id="${name}" datafieldname="${name}"/></cell></row>`,
);
const TABS = `<tabs><tab name="general"><columns><column><sections>
  <section name="size"><rows>${cells.join("")}</rows></section></sections></column></columns></tab></tabs>`;
const [RULES, FILTERS] = ["applyRulesOnLoad", "filterLookupsOnLoad"];
const DEPOT = 'control: "fab_depotid"';
const BY_TOWN = 'tiers: [{ fab_townid: "fab_townid" }]';

describe("The parameters of a no-code handler", () => {
  const project = useScratchProject();
  function register(handler, parameters, tabs = TABS) {
    const form = `<form>${tabs}<formLibraries><Library name="fw_/formwright.js"/></formLibraries>
      <events><event name="onload"><Handlers><Handler functionName="Formwright.${handler}" enabled="true"
        libraryName="fw_/formwright.js" passExecutionContext="true" parameters='${parameters}'/></Handlers></event></events></form>`;
    project.configure({ library: "installed", forms: [{ table: "fab_van", file: "van.xml" }] }, { "van.xml": form });
    for (const [name, columns] of Object.entries(TABLES)) {
      project.write({ [`metadata/${name}.json`]: defineTable(name, { columns }) });
    }
  }
  const built = (...registration) => (register(...registration), build());

  for (const [handler, parameters] of [
    [RULES, "{ tabs: { general: { visible: { fab_kind: 1 } } }, columns: { fab_kind: { default: 2, options: [2] } } }"],
    [RULES, '"{ \\"sections\\": { \\"size\\": { \\"visible\\": false } } }"'],
    [RULES, "{ optional: true, tabs: { other: { visible: false } } }"],
    [RULES, "{ controls: { header_process_name: { disabled: true } } }"],
    [FILTERS, `[{ ${DEPOT}, ${BY_TOWN}, where: { fab_townid: { where: { fab_name: "Ely" } } } }]`],
  ]) {
    it(`build as ${parameters}`, async () => expect((await built(handler, parameters)).errors).toEqual([]));
  }

  for (const [handler, parameters, problem] of [
    [RULES, "", "has no parameter"],
    [RULES, "{ tabs: ", "not a list of literals"],
    [RULES, "{ disabled: true }, 5", "parameter 2: a parameter must be rules"],
    [RULES, "{ tab: {} }", 'no option "tab". Nearest: tabs'],
    [RULES, "{ tabs: { genral: { visible: true } } }", 'no tab "genral". Nearest: general'],
    [RULES, "{ sections: { sise: { visible: true } } }", 'no section "sise". Nearest: size'],
    [RULES, "{ disabled: { fab_knd: 1 } }", 'no column "fab_knd". Nearest: fab_kind'],
    [RULES, '{ disabled: { fab_seats: "many" } }', 'fab_seats cannot be compared with "many"'],
    [RULES, '{ disabled: { fab_townid: { under: "x" } } }', '"under" cannot be judged on a form'],
    [RULES, "{ columns: { fab_kind: { options: [1, 3] } } }", "fab_kind has no option 3. It has 1, 2"],
    [RULES, '{ columns: { fab_kind: { default: "Small" } } }', 'fab_kind has no option "Small"'],
    [FILTERS, `{ ${DEPOT} }`, "tiers or where is missing"],
    [FILTERS, `{ ${DEPOT}, ${BY_TOWN}, autoselect: true }`, "Nearest: autoSelect"],
    [FILTERS, `{ control: "fab_depot", ${BY_TOWN} }`, 'no column "fab_depot". Nearest: fab_depotid'],
    [FILTERS, `{ control: "fab_seats", ${BY_TOWN} }`, "fab_seats is not a lookup"],
    [FILTERS, `{ control: "fab_townid", ${BY_TOWN} }`, "by its own value"],
    [FILTERS, `{ ${DEPOT}, ${BY_TOWN}, table: "fab_town" }`, 'cannot point at "fab_town"'],
    [FILTERS, `{ ${DEPOT}, tiers: [{ fab_town: "fab_townid" }] }`, 'fab_depot has no column "fab_town"'],
    [FILTERS, `{ ${DEPOT}, tiers: [{ fab_townid: "fab_town" }] }`, 'The form has no column "fab_town"'],
    [FILTERS, `{ ${DEPOT}, where: { fab_nme: "A" } }`, 'fab_depot has no column "fab_nme"'],
  ]) {
    it(`fail the build with ${problem}`, async () => {
      const { errors } = await built(handler, parameters);
      expect(errors).toEqual([jasmine.stringContaining(problem)]);
      expect(errors[0]).toMatch(/^van\.xml: /);
    });
  }

  it("only warn of a filter's column that a process flow may bring", async () => {
    const { errors, warnings } = await built(FILTERS, `{ ${DEPOT}, tiers: [{ fab_townid: "fab_spareid" }] }`);
    expect(errors).toEqual([]);
    expect(warnings).toContain(jasmine.stringContaining("fab_spareid is not on the form"));
  });

  it("may name anything on a form whose layout the file leaves out", async () => {
    expect((await built(RULES, "{ tabs: { other: { visible: false } } }", "")).errors).toEqual([]);
  });

  it("are an error of check", async () => {
    register(RULES, "{ tabs: { genral: { visible: true } } }");
    const { code, output } = await project.run("check --json");
    expect(code).toBe(1);
    expect(JSON.parse(output).forms[0].findings).toEqual([
      jasmine.objectContaining({ kind: "error", file: "van.xml", message: jasmine.stringContaining('"genral"') }),
    ]);
  });
});
