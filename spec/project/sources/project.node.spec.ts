import { strFromU8, unzipSync } from "fflate";
import { startPreview } from "../../../src/preview/server/preview.js";
import { openProject } from "../../../src/project/index.js";
import { withMadeUpRows } from "../../../src/project/sources/made-up-rows.js";
import {
  cell,
  column,
  DEPOTS,
  form,
  guid,
  primaries,
  view,
  tab,
  unpacked,
  useSources,
  zipOf,
  zipped,
} from "./solutions.js";

const depots = { "crm/Depots.zip": zipped(DEPOTS) };

describe("formwright init --from", () => {
  const project = useSources();

  it("writes a project with the solution's publisher and none of the made-up tables", async () => {
    project.write({
      "Depots.zip": zipped({ ...DEPOTS, language: 1036 }),
      "app/package.json": { scripts: { test: "jest" } },
    });
    const output = await project.succeeds("init app --from Depots.zip --yes");
    expect(output).toContain("Found 2 tables, 3 forms (1 with handlers) and 3 web resources.");
    expect(project.json("app/formwright.config.json")).toEqual({
      formatVersion: 1,
      publisher: { name: "fabpublisher", prefix: "fab", optionPrefix: 12345 },
      solution: { name: "FabScripts", version: "1.0.0", language: 1036 },
      sources: ["../Depots.zip"],
      scripts: [],
    });
    expect(project.list("app").filter((file) => !file.startsWith("generated/"))).toEqual([
      ".gitignore",
      "formwright.config.json",
      "package.json",
      "spec/solution.spec.ts",
      "tsconfig.json",
    ]);
    expect(project.json("app/package.json").scripts.test).toBe("jest");
    expect(project.text("app/spec/solution.spec.ts")).toContain('openForm("fab_region", { form: "Region" })');
    expect(await project.succeeds("types --check --project app")).toContain("up to date");
  });

  it("takes the publisher of the unmanaged solutions, unless it is given another", async () => {
    project.write({ ...unpacked("a", DEPOTS), "b.zip": zipped({ name: "Bought", prefix: "isv", managed: true }) });
    await project.succeeds("init one --from b.zip a --yes");
    await project.succeeds("init two --from a --from b.zip --prefix kite --yes");
    expect(project.json("one/formwright.config.json").publisher.prefix).toBe("fab");
    expect(project.json("two/formwright.config.json").publisher).toEqual({ name: "kite", prefix: "kite" });
  });

  for (const prefix of ["mscrm", "fabrikamltd", "f"]) {
    it(`gives a working project although the solution's prefix is ${prefix}`, async () => {
      project.write({ "a.zip": zipped({ ...DEPOTS, prefix }) });
      expect((await project.run("init --from a.zip --yes")).errors).toContain(`prefix "${prefix}" cannot be yours`);
      expect(project.json("formwright.config.json").publisher).toEqual({ name: "new", prefix: "new" });
      await project.succeeds("build --no-type-check");
      expect((await project.run("init own --from a.zip --prefix kite --yes")).errors).toBe("");
    });
  }

  it("writes nothing for what is no solution", async () => {
    project.write({ "a.zip": "version https://git-lfs.github.com/spec/v1", "b.zip": zipOf({ "a.txt": "" }) });
    expect(await project.fails("init --from a.zip --yes")).toContain("git lfs pull");
    expect(await project.fails("init --from b.zip --yes")).toContain("b.zip holds no solution");
    expect(await project.fails("init --from c.zip --yes")).toContain("c.zip does not exist");
    expect(project.list()).toEqual(["a.zip", "b.zip"]);
  });
});

describe("A project's script beside a solution", () => {
  const project = useSources();
  const ONLOAD = 'export function onLoad(c) { c.getFormContext().getAttribute("fab_name").setValue("new"); }';
  const withScript = (name, text = ONLOAD) =>
    project.configure(
      {
        publisher: { name: "kite", prefix: "kite" },
        sources: ["crm"],
        scripts: [{ entry: "depot.js", name, global: "Fab.Depot" }],
      },
      { ...depots, "depot.js": text },
    );
  const nameOnLoad = async () =>
    (await (await openProject()).openForm("fab_depot")).formContext.getAttribute("fab_name").getValue();

  it("replaces the web resource of its name, and is all that is packed, under that one's id", async () => {
    project.configure({ sources: ["crm"] }, depots);
    expect(await nameOnLoad()).toBe("old");
    withScript("fab_/depot.js");
    expect(await nameOnLoad()).toBe("new");

    await project.succeeds("pack --no-type-check");
    const packed = strFromU8(unzipSync(project.bytes("dist/Depots_1_2_0.zip"))["customizations.xml"]);
    expect(packed.match(/(?<=<Name>)[^<]+/g)).toEqual(["fab_/depot.js"]);
    expect(packed).toContain(guid(900));
    expect(packed).toContain("fab_/texts.1033.resx");
  });

  it("must have the functions that the solution's forms call in it", async () => {
    withScript("fab_/depot.js", "export function onOpen() {}");
    expect(await project.fails("build --no-type-check")).toMatch(
      /form "Summary": the handler Fab.Depot.onLoad is not a function/,
    );
  });

  it("may have the solution's prefix or the project's, and no other", async () => {
    withScript("fab_/more.js");
    await project.succeeds("build --no-type-check");
    expect(project.list("dist").filter((file) => !file.startsWith("fab_/more"))).toEqual([]);
    withScript("new_/more.js");
    expect(await project.fails("build --no-type-check")).toContain("prefix (kite_, fab_)");
  });
});

describe("A solution's script that throws", () => {
  const project = useSources();

  it("rejects with an error of the spec's own realm, which still names the script", async () => {
    const resources = { "fab_/depot.js": { text: "var Fab = { Depot: { onLoad() { null.name; } } };" } };
    project.read({ "crm/D.zip": zipped({ ...DEPOTS, resources }) });
    const error = await (await openProject()).openForm("fab_depot").catch((reason) => reason);
    expect([error instanceof Error, error.name]).toEqual([true, "TypeError"]);
    expect(error.stack).toContain("fab_/depot.js:1");
  });
});

describe("A solution's script in Windows-1252", () => {
  const project = useSources();
  const TEXT = "Dépôt à 5 €’";
  const bytes = (text) => Buffer.from(text.replace("€", "\x80").replace("’", "\x92"), "latin1");
  const script = `var Fab = { Depot: { onLoad() {} } }; var größe = "${TEXT}";`;
  beforeEach(() => {
    const solution = unpacked("crm", DEPOTS);
    project.read({ ...solution, "crm/WebResources/fab_/depot.js": bytes(script) });
  });

  it("keeps its letters in a form's window", async () => {
    const { window } = await (await openProject()).openForm("fab_depot");
    expect(window.größe).toBe(TEXT);
    expect(await (await window.fetch("/WebResources/fab_/depot.js")).text()).toBe(script);
  });

  it("keeps them in the preview", async () => {
    const preview = await startPreview({ project: project.folder, port: 0 });
    try {
      expect(await (await fetch(`${preview.url}WebResources/fab_/depot.js`)).text()).toBe(script);
    } finally {
      await preview.stop();
    }
  });
});

describe("The rows of a project with sources", () => {
  const project = useSources();

  it("are made up for a table that has none: labelled, fitting and the same on every run", () => {
    const contents = project.read(depots);
    const { rows, madeUpTables } = withMadeUpRows(contents, { account: [] });
    expect(withMadeUpRows(contents, { account: [] }).rows).toEqual(rows);
    expect([madeUpTables.includes("fab_depot"), rows.account]).toEqual([true, []]);
    expect(
      rows.fab_depot.map(({ fab_name, fab_bays, fab_kind, fab_client }) => [
        fab_name,
        fab_bays,
        fab_kind,
        fab_client.entityType,
      ]),
    ).toEqual([
      ["Made-up Depot 1", 10, 1, "contact"],
      ["Made-up Depot 2", 11, 2, "contact"],
      ["Made-up Depot 3", 11, null, "contact"],
    ]);
  });

  it("give a lookup something to offer, although its view has a filter", async () => {
    project.read(depots);
    const opened = await openProject();
    const form = await opened.openForm("fab_depot", { org: opened.createDataverse({ madeUpRows: true }) });
    expect((await form.search("fab_regionid")).map(({ name }) => name)).toEqual(["Made-up Region 4"]);
  });

  it("fit a view that names a row by its id, unless that row's table is given without it", () => {
    const ofRegion = `<filter><condition attribute="fab_regionid" operator="eq" value="{${guid(77).toUpperCase()}}" /></filter>`;
    const fab_Depot = { ...DEPOTS.tables.fab_Depot, views: [view(14, "fab_depot", 64, ["fab_name"], ofRegion)] };
    const contents = project.read({ "crm/D.zip": zipped({ ...DEPOTS, tables: { ...DEPOTS.tables, fab_Depot } }) });
    const { rows } = withMadeUpRows(contents);
    expect(rows.fab_depot.at(-1).fab_regionid).toEqual({ entityType: "fab_region", id: guid(77) });
    expect(rows.fab_region.at(-1).fab_regionid).toBe(guid(77));
    expect(withMadeUpRows(contents, { fab_region: [] }).rows.fab_depot.at(-1).fab_regionid).toBeUndefined();
  });

  it("cost only their own values where they are refused", async () => {
    const beyondLimit = '<filter><condition attribute="fab_size" operator="eq" value="40" /></filter>';
    const fab_Region = {
      columns: [...primaries("fab_Region"), column("fab_Size", "int", { MinValue: 0, MaxValue: 9 })],
      views: [view(11, "fab_region", 64, ["fab_name"], beyondLimit)],
    };
    project.read({ "crm/D.zip": zipped({ ...DEPOTS, tables: { ...DEPOTS.tables, fab_Region } }) });
    const org = (await openProject()).createDataverse({ madeUpRows: true });
    expect(org.rows("fab_region").map(({ fab_size }) => fab_size ?? null)).toEqual([null, null, null, null]);
    expect(org.rows("fab_depot")[0].fab_name).toBe("Made-up Depot 1");
  });

  it("answer for the environment variables and the user's roles", async () => {
    const folder = "environmentvariabledefinitions/fab_Portal";
    const files = {
      [`${folder}/environmentvariabledefinition.xml`]:
        '<environmentvariabledefinition schemaname="fab_Portal"><defaultvalue>one</defaultvalue></environmentvariabledefinition>',
      [`${folder}/environmentvariablevalues.json`]:
        '{ "environmentvariablevalues": { "environmentvariablevalue": { "value": "two" } } }',
    };
    project.read({ "crm/D.zip": zipped({ ...DEPOTS, files }) });
    const opened = await openProject();
    const org = opened.createDataverse();
    const get = async (path) => (await (await org.fetch(`${org.url}/api/data/v9.2/${path}`)).json()).value;

    const values = "environmentvariabledefinition_environmentvariablevalue";
    const [variable] = await get(`environmentvariabledefinitions?$filter=schemaname eq 'fab_Portal'&$expand=${values}`);
    expect([variable.defaultvalue, variable[values][0].value]).toEqual(["one", "two"]);
    for (const roles of [["Depot Manager", "Auditor"], ["Auditor"]]) {
      await opened.openForm("fab_region", { org, roles });
      const held = await get(`systemusers(${org.user.id})/systemuserroles_association`);
      expect(held.map(({ name }) => name)).toEqual(jasmine.arrayWithExactContents(roles));
    }
    expect((await get("systemuserrolescollection")).length).toBe(1);
  });
});

describe("A solution's other forms", () => {
  const project = useSources();
  const withForms = (depotForms, regionForms = []) => {
    const { fab_Depot, fab_Region } = DEPOTS.tables;
    const tables = {
      fab_Depot: { ...fab_Depot, forms: depotForms },
      fab_Region: { ...fab_Region, forms: regionForms },
    };
    project.read({ "crm/D.zip": zipped({ ...DEPOTS, tables }) });
    return openProject();
  };

  it("fill a form's quick views", async () => {
    const list = `&lt;QuickFormIds&gt;&lt;QuickFormId entityname="fab_region"&gt;${guid(5)}&lt;/QuickFormId&gt;&lt;/QuickFormIds&gt;`;
    const quickView = cell("fab_regionid", { kind: "quickView", parameters: { QuickForms: list } });
    const opened = await withForms(
      [form(4, "Depot", [tab("general", [quickView.replace('control id="fab_regionid"', 'control id="region"')])])],
      [form(5, "Card", [tab("general", [cell("fab_title")])], { type: "quick" })],
    );
    const org = opened.createDataverse({
      rows: {
        fab_region: [{ fab_regionid: guid(20), fab_title: "North" }],
        fab_depot: [{ fab_depotid: guid(21), fab_regionid: { entityType: "fab_region", id: guid(20) } }],
      },
    });
    const { formContext } = await opened.openForm("fab_depot", { org, id: guid(21) });
    expect(formContext.ui.quickForms.get("region").getAttribute("fab_title").getValue()).toBe("North");
    expect(opened.forms.map(({ name }) => name)).toEqual(["Depot"]);
  });

  it("are neither opened by default nor offered, once they are deactivated", async () => {
    const [old, current] = ["Archive", "Current"].map((name, index) => form(index + 4, name, [tab("general", [])]));
    old.xml = old.xml.replace("<form>", "<FormActivationState>0</FormActivationState><form>");
    const { formSelector } = (await (await withForms([old, current])).openForm("fab_depot")).formContext.ui;
    expect(formSelector.getCurrentItem().getLabel()).toBe("Current");
    expect(formSelector.items.get().map((item) => item.getLabel())).toEqual(["Current"]);
  });
});
