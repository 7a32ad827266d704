import { openProject } from "../../../src/project/index.js";
import { cell, DEPOTS, form, guid, tab, unpacked, useSources, zipped } from "./solutions.js";

const SCRIPT = "fab_/forms/depot.js";
const withScript = (name, version, text) => zipped({ name, version, resources: { [SCRIPT]: { text } } });
const textOf = ({ webResources }, name = SCRIPT) => {
  const { content } = webResources.find((resource) => resource.name === name);
  return content && Buffer.from(content).toString();
};
const withForms = (forms, resources = {}) =>
  unpacked("crm", { ...DEPOTS, resources, tables: { fab_Depot: { ...DEPOTS.tables.fab_Depot, forms } } });

describe("A solution's patches", () => {
  const project = useSources();
  const patches = {
    "crm/a.zip": withScript("Depots_Patch_ff00", "1.0.9.0", "ninth"),
    "crm/b.zip": withScript("Depots_Patch_00ff", "1.0.10.0", "tenth"),
  };

  it("lie over it in the order of their versions", () => {
    expect(textOf(project.read({ ...patches, "crm/c.zip": withScript("Depots", "1.0.0.0", "first") }))).toBe("tenth");
  });

  it("lie under a later version of it, as does an old holding solution", () => {
    const later = {
      "crm/c.zip": withScript("Depots", "1.2.0.0", "rolled up"),
      "crm/d.zip": withScript("Depots_Upgrade", "1.1.0.0", "held"),
    };
    expect(textOf(project.read({ ...patches, ...later }))).toBe("rolled up");
  });
});

describe("A repository", () => {
  const project = useSources();
  const described = unpacked("crm/solution", { name: "Depots", resources: { [SCRIPT]: {} } });

  it("gives a solution's export where its folder has only a manifest", () => {
    const read = project.read({ ...unpacked("crm/src", { name: "Depots" }), "crm/Depots.zip": zipped(DEPOTS) });
    expect(read.forms.length).toBe(3);
  });

  it("gives the web resources that the Developer Toolkit describes in its project file", () => {
    const files = {
      "WebResources.xml": "<WebResources />",
      "WebResources/fab_events.jscript": "var events;",
      "Depots.CSPROJ": `<Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003"><ItemGroup>
        <Content Include="Other\\Solution.xml" />
        <Content Include="WebResources\\fab_events.jscript"><WebResourceId>${guid(7)}</WebResourceId>
          <Name>fab_events</Name><WebResourceType>JScript</WebResourceType></Content></ItemGroup></Project>`,
    };
    const read = project.read(unpacked("crm", { name: "Depots", files }));
    expect(read.webResources.map(({ name, id, type }) => [name, id, type])).toEqual([["fab_events", guid(7), "js"]]);
    expect([textOf(read, "fab_events"), read.messages]).toEqual(["var events;", []]);
  });

  it("gives a script that is kept outside its solution, as it now is, and watches it", () => {
    const others = { "crm/src/forms/depot.js": "export const a = 1;", "crm/tools/depot.js": "var tool;" };
    expect(textOf(project.read({ ...described, ...others }))).toBeUndefined();
    expect(textOf(project.read({ "crm/built/forms/Depot.js": "var a;" }))).toBe("var a;");
    const read = project.read({ "crm/built/forms/Depot.js": "var b;" });
    expect(textOf(read)).toBe("var b;");
    expect(read.watchFiles).toContain(jasmine.stringMatching(/built.forms$/));
  });

  it("does not guess between two such scripts, unless one has the whole name", () => {
    const two = { "crm/a/forms/depot.js": "var a;", "crm/b/forms/depot.js": "var b;" };
    expect(textOf(project.read({ ...described, ...two }))).toBeUndefined();
    expect(textOf(project.read({ [`crm/c/${SCRIPT}`]: "var c;" }))).toBe("var c;");
  });
});

describe("A solution's form", () => {
  const project = useSources();
  const tabs = [tab("general", [cell("fab_name")])];
  const marked = ({ file, xml }, place, mark) => ({ file, xml: xml.replace(place, mark + place) });

  it("has an attribute for each column that its scripts depend on", async () => {
    const files = withForms([form(1, "Depot", tabs, { onLoad: [["onLoad", SCRIPT]] })], {
      [SCRIPT]: { text: "function onLoad() {}", needs: ["fab_/shared.js"] },
      "fab_/shared.js": { text: "var shared;" },
    });
    const needs = [
      ["fab_depot", "fab_bays"],
      ["fab_depot", "fab_name"],
      ["fab_region", "fab_size"],
    ].map(([table, column]) => `&lt;Attribute attributeName="${column}" entityName="${table}"/&gt;`);
    const description = "crm/WebResources/fab_/shared.js.data.xml";
    project.read({ ...files, [description]: files[description].replace("&lt;/Dependency&gt;", `${needs.join("")}$&`) });
    const { formContext } = await (await openProject()).openForm("fab_depot");
    expect(formContext.getAttribute().map((attribute) => attribute.getName())).toEqual(["fab_name", "fab_bays"]);
    expect(formContext.getControl("fab_bays")).toBeNull();
  });

  it("opens by default if it is first in the form order", async () => {
    const ordered = (id, name, order) =>
      marked(form(id, name, tabs), "</form>", `<DisplayConditions Order="${order}" />`);
    project.read(withForms([form(1, "A", tabs), ordered(2, "B", 10), ordered(3, "C", 9)]));
    const { formSelector } = (await (await openProject()).openForm("fab_depot")).formContext.ui;
    expect(formSelector.getCurrentItem().getLabel()).toBe("C");
  });

  it("comes before a deactivated one of its name", () => {
    const inactive = marked(form(1, "Depot", tabs), "<form>", "<FormActivationState>0</FormActivationState>");
    expect(project.read(withForms([inactive, form(2, "Depot", tabs)])).forms[0].id).toBe(guid(2));
  });

  it("names a handler that no script defines, without the window's own members", async () => {
    project.read(withForms([form(1, "Depot", tabs, { onLoad: [["gone", SCRIPT]] })], { [SCRIPT]: { text: "var a;" } }));
    await expectAsync((await openProject()).openForm("fab_depot")).toBeRejectedWithError(
      "Web resource method does not exist: gone. No loaded script defines it.",
    );
  });
});
