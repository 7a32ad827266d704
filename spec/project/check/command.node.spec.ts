import { useScratchProject } from "../../support/scratch-project.js";
import { handler } from "../open/depots.js";
import { RUN_TIMEOUT, running, writeSeeds } from "./seeded-project.js";

const SLIP = `form.getControl("fab_gone").setVisible(false);`;

const RIBBON = `<RibbonDiffXml><CustomActions>
  <CustomAction Id="fab.Action" Location="Mscrm.Form.fab_depot.MainTab.Save.Controls._children">
    <CommandUIDefinition><Button Id="fab.Button" Command="fab.Close" LabelText="Close"/></CommandUIDefinition>
  </CustomAction></CustomActions>
  <CommandDefinitions><CommandDefinition Id="fab.Close"><EnableRules><EnableRule Id="fab.Can"/></EnableRules>
  </CommandDefinition></CommandDefinitions>
  <RuleDefinitions><EnableRules><EnableRule Id="fab.Can">
    <CustomRule FunctionName="can" Library="$webresource:fab_/ribbon.js"/>
  </EnableRule></EnableRules></RuleDefinitions></RibbonDiffXml>`;

describe("formwright check", () => {
  const scratch = useScratchProject();

  it(
    "shows progress, groups findings by script, ends with counts, and exits 1 on an error",
    async () => {
      writeSeeds(scratch, [{ body: SLIP }, { body: `Xrm.Page.getAttribute("fab_name");` }], {
        config: { ribbons: [{ table: "fab_depot", file: "ribbon.xml" }] },
        resources: { "fab_/ribbon.js": "function can() {\n  return maybe;\n}" },
        files: { "ribbon.xml": RIBBON },
      });
      const { code, output, errors } = await scratch.run("check");
      const lines = output.split("\n");
      expect(code).toBe(1);
      expect(errors).toBe("[1/2] fab_depot: Form 0\n[2/2] fab_depot: Form 1");
      expect(lines.filter((line) => /^web/.test(line))).toEqual(["web/1.js", "web/0.js", "web/ribbon.js"]);
      expect(output).toMatch(/web\/0\.js:2: error: .*fab_gone.*\n.*\n +On fab_depot "Form 0"\. New row, OnLoad\./);
      expect(output).toMatch(/ribbon\.js:2: error: .*\n.*\n.*"Form 0", fab_depot "Form 1".*enable rule fab\.Can/);
      expect(lines.at(-1)).toBe("Checked 2 forms: 3 errors, 1 warning, 0 missing-data, 0 not-simulated");
    },
    RUN_TIMEOUT,
  );

  it(
    "passes with accepted findings, also when their lines have moved, and fails on a new one",
    async () => {
      const random = `throw new Error(Math.random() + " " + Date.now() + " " + crypto.randomUUID());`;
      writeSeeds(scratch, [{ body: SLIP }, { body: random }, { body: SLIP }]);
      expect(await scratch.succeeds("check --accept")).toMatch(/^Checked 3 forms: 0 errors.* accepted$/);

      scratch.write({ "web/0.js": `\n\n${running(SLIP)}`, "web/2.js": running("nowhere();") });
      const { code, output, errors } = await scratch.run("check --json");
      expect(code).toBe(1);
      expect(JSON.parse(output).forms.map(({ findings }) => findings.length)).toEqual([0, 0, 1]);
      expect(errors).toContain("1 of the findings in formwright.accepted.json are gone");
    },
    RUN_TIMEOUT,
  );

  it(
    "goes on past texts that it cannot read, but not past sample rows that do not fit",
    async () => {
      const seeds = [
        { body: `Xrm.Utility.getResourceString("fab_/texts", "a");`, moreLibraries: ["fab_/texts.1033.resx"] },
        { body: SLIP },
      ];
      writeSeeds(scratch, seeds, { resources: { "fab_/texts.1033.resx": "<root>" } });
      const { forms } = JSON.parse((await scratch.run("check --json")).output);
      expect(forms.map(({ findings }) => findings.map(({ kind }) => kind))).toEqual([["missing-data"], ["error"]]);
      expect(forms[0].findings[0].message).toMatch(/texts of fab_\/texts/);

      writeSeeds(scratch, [{ body: "" }], { files: { "rows.json": { fab_depot: [{ fab_kind: 9 }] } } });
      expect(await scratch.fails("check")).toContain("fab_kind");
    },
    RUN_TIMEOUT,
  );

  it(
    "says which file keeps a form from being checked, and goes on to the others",
    async () => {
      const config = {
        ribbons: [{ table: "fab_region", file: "ribbon.xml" }],
        forms: ["fab_region", "fab_depot"].map((table, index) => ({ table, file: `forms/${index}.xml` })),
      };
      writeSeeds(scratch, [{ body: SLIP }, { body: SLIP }], { config, files: { "ribbon.xml": "<RibbonDiffXml>" } });
      const { forms } = JSON.parse((await scratch.run("check --json")).output);
      const findingsOf = (table) => forms.find((form) => form.table === table).findings;
      expect(findingsOf("fab_region")).toEqual([
        {
          kind: "missing-data",
          message: jasmine.stringMatching(/^The form could not be checked: .*ribbon\.xml: .*not well-formed/),
        },
      ]);
      expect(findingsOf("fab_depot").map(({ kind }) => kind)).toEqual(["error"]);
    },
    RUN_TIMEOUT,
  );

  it("refuses an unknown table and a broken file of accepted findings", async () => {
    writeSeeds(scratch, [{ body: "" }]);
    expect(await scratch.fails("check fab_depo")).toMatch(/no form of the table "fab_depo".*fab_depot/);
    scratch.write({ "formwright.accepted.json": { formatVersion: 1, findings: [{}] } });
    expect(await scratch.fails("check")).toContain("formwright.accepted.json");
  });

  it("has build give the warnings that need no run", async () => {
    const events = [handler("onlaod", "run", { library: "fab_/0.js" }), handler("onchange fab_gone", "other")];
    writeSeeds(scratch, [{ body: `Xrm.Utility.alertDialog("Hi");`, passesContext: false, events }]);
    const { code, errors } = await scratch.run("build");
    expect(code).toBe(0);
    for (const warning of [
      /forms\/0\.xml: .*no event "onlaod"/,
      /forms\/0\.xml: .*fab_gone, which is not on the form/,
      /forms\/0\.xml: .*not among the form's libraries/,
      /web\/0\.js:1: .*needs the execution context/,
      /web\/0\.js:2: Xrm\.Utility\.alertDialog is deprecated/,
    ])
      expect(errors).toMatch(warning);
  });
});
