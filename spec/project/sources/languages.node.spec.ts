import { openProject } from "../../../src/project/index.js";
import { error, stage, stagesOf, workflow } from "../../solution/xaml.js";
import { DEPOTS, guid, labels, unpacked, useSources, zipped } from "./solutions.js";

const resx = (text) => `<root><data name="hello"><value>${text}</value></data></root>`;

const RIBBON = `<RibbonDiffXml><CustomActions><CustomAction Id="a" Location="Mscrm.Form.fab_depot.MainTab">
  <CommandUIDefinition><Button Id="b" Command="c" LabelText="$LocLabels:l" /></CommandUIDefinition></CustomAction></CustomActions>
  <CommandDefinitions><CommandDefinition Id="c" /></CommandDefinitions>
  <LocLabels><LocLabel Id="l">${labels({ 1033: "Close", 1036: "Fermer" }, "Titles", "Title")}</LocLabel></LocLabels></RibbonDiffXml>`;

const withLabelId = (xaml, id) => xaml.replace("<mcwo:StepLabel ", `$&LabelId="${guid(id)}" `);
const process = (index, category, texts) => `<Workflow WorkflowId="{${guid(80 + index)}}" Name="P${index}">
  <XamlFileName>/Workflows/${index}.xaml</XamlFileName><Category>${category}</Category><PrimaryEntity>fab_depot</PrimaryEntity>
  <labels>${labels(texts, "steplabels").replace(">", ` id="{${guid(index)}}">`)}</labels></Workflow>`;

const RULE = withLabelId(workflow(error("fab_name", "Too short")), 0);

function solution({ rule = RULE, french = resx("Bonjour") } = {}) {
  const script = { ...DEPOTS.resources["fab_/depot.js"], needs: ["fab_/texts.1033.resx", "fab_/texts.1036.resx"] };
  return {
    ...DEPOTS,
    tables: { ...DEPOTS.tables, fab_Depot: { ...DEPOTS.tables.fab_Depot, ribbon: RIBBON } },
    resources: {
      "fab_/depot.js": script,
      "fab_/texts.1033.resx": { type: 12, text: resx("Hello") },
      "fab_/texts.1036.resx": { type: 12, text: french },
    },
    workflows: [
      process(0, 2, { 1033: "Too short", 1036: "Trop court &amp; $&amp;" }),
      process(1, 4, { 1033: "Plan", 1036: "Projet" }),
    ],
    files: {
      "Workflows/0.xaml": rule,
      "Workflows/1.xaml": withLabelId(workflow(stagesOf("fab_depot", stage({ name: "Plan", id: guid(71) }))), 1),
    },
  };
}

const hello = (form) => form.window.Xrm.Utility.getResourceString("fab_/texts", "hello");

describe("A solution in two languages", () => {
  const project = useSources();
  const ENGLISH = [1033, "Name", "Cold store", "Close", "Too short", "Plan", "Hello"];
  const FRENCH = [1036, "Nom", "Chambre froide", "Fermer", "Trop court & $&", "Projet", "Bonjour"];

  async function textsOf(config, options = {}) {
    project.read({ "crm/D.zip": zipped(solution()) }, config);
    const form = await (await openProject()).openForm("fab_depot", options);
    return [
      form.window.Xrm.Utility.getGlobalContext().userSettings.languageId,
      form.control("fab_name").getLabel(),
      form.attribute("fab_kind").getOption(1).text,
      /Fermer|Close/.exec(await form.run("nothing").catch(String))[0],
      form.notifications[0].message,
      form.formContext.data.process.getActiveStage().getName(),
      hello(form),
    ];
  }

  it("shows every kind of label in the config's language", async () => {
    expect(await textsOf({})).toEqual(ENGLISH);
    expect(await textsOf({ language: 1036 })).toEqual(FRENCH);
  });

  it("shows them in the user's, and finds the form by the name that the project lists", async () => {
    expect(await textsOf({ user: { language: 1036 } }, { form: "Summary" })).toEqual(FRENCH);
    expect(await textsOf({}, { form: "Summary", language: 1036 })).toEqual(FRENCH);
    expect(await textsOf({ language: 1036 }, { form: "Résumé", language: 1033 })).toEqual(ENGLISH);
  });

  it("shows them so over an organisation that the spec has made, whose rows stay", async () => {
    project.read({ "crm/D.zip": zipped(solution()) });
    const opened = await openProject();
    const id = guid(50);
    const org = opened.createDataverse({ rows: { fab_depot: [{ fab_depotid: id, fab_kind: 1 }] } });
    for (const [language, , label] of [FRENCH, ENGLISH]) {
      const form = await opened.openForm("fab_depot", { org, id, language: Number(language) });
      const row = await form.Xrm.WebApi.retrieveRecord("fab_depot", id, "?$select=fab_kind");
      expect(form.attribute("fab_kind").getText()).toBe(label);
      expect(row["fab_kind@OData.Community.Display.V1.FormattedValue"]).toBe(label);
    }
  });

  it("shows the base language where a translation is missing", async () => {
    const config = { solution: { name: "Scripts", version: "1.0", language: 1036 } };
    expect(await textsOf(config, { language: 1031 })).toEqual([1031, ...FRENCH.slice(1)]);
    expect(await textsOf(config, { language: 1033 })).toEqual(ENGLISH);
  });

  it("refuses a language that is no code", async () => {
    for (const language of ["1036", "fr", 0, 1036.5]) {
      await expectAsync(textsOf({}, { language })).toBeRejectedWithError(/^language takes a language code/);
    }
  });

  for (const [place, files] of [
    ["zip", (broken) => ({ "crm/D.zip": zipped(solution(broken)) })],
    ["folder", (broken) => unpacked("crm", solution(broken))],
  ]) {
    it(`names a broken RESX or rule in a ${place}, and opens the form with the rest`, async () => {
      project.read(files({ french: "<root>\n<data></root>", rule: `\n\n${RULE.replace("</", "</x")}` }));
      const opened = await openProject();
      expect(opened.problems).toEqual([
        jasmine.stringMatching(/texts.?1036.?resx.* is not well-formed XML.*line 2/),
        jasmine.stringMatching(/0\.xaml.* is not well-formed XML.*line \d/),
      ]);
      const form = await opened.openForm("fab_depot", { language: 1036 });
      expect([form.attribute("fab_name").getValue(), hello(form)]).toEqual(["old", "Hello"]);
    });
  }
});
