import { readSnapshot } from "../../src/project/snapshot/snapshot.js";
import { readFormXml } from "../../src/solution/forms/form-xml.js";
import { createDataverse, defineTable } from "../../src/testing/index.js";
import { useEnvironment } from "./environment.js";
import { formWith, useScratchProject } from "../support/scratch-project.js";

const DEPOT = defineTable("fab_depot", {
  columns: {
    fab_kind: { type: "choice", options: { 1: "Store", 2: "Yard" } },
    fab_open: { type: "boolean", labels: ["Shut", "Open"] },
    fab_regionid: { type: "lookup", target: "fab_region", schemaName: "fab_RegionId" },
  },
  keys: { fab_byname: ["fab_name"] },
});
const REGION = defineTable("fab_region", { entitySet: "fab_regionset" });

const CSDL = `<edmx:Edmx xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx"><edmx:DataServices><Schema>
  <EntityType Name="fab_depot"><Property Name="fab_name" Type="Edm.String" /></EntityType>
  <Action Name="Restock" IsBound="true">
    <Parameter Name="entity" Type="mscrm.fab_depot" Nullable="false" />
    <Parameter Name="Note" Type="Edm.String" />
    <ReturnType Type="Microsoft.Dynamics.CRM.RestockResponse" />
  </Action>
  <Function Name="fab_Rate"><Parameter Name="Code" Type="Edm.String" Nullable="false" /></Function>
  <Function Name="WhoAmI" />
  <ComplexType Name="RestockResponse"><Property Name="Levels" Type="Collection(mscrm.Level)" /></ComplexType>
  <ComplexType Name="Unused" />
  <EnumType Name="Level"><Member Name="Low" Value="3" /></EnumType>
</Schema></edmx:DataServices></edmx:Edmx>`;

const form = (number, more) => ({
  formid: `0000000${number}-0000-4000-8000-000000000000`,
  name: "../R&D: Größe",
  objecttypecode: "fab_depot",
  type: 2,
  formactivationstate: 1,
  formxml: formWith(["Fab.onLoad", "fab_/a.js"]),
  ...more,
});
const FORMS = [form(1), form(2, { type: 7 }), form(3, { type: 6 }), form(4, { formactivationstate: 0 })];

describe("formwright pull", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  const open = (depot, systemform) => environment.open({ metadata: [depot, REGION], csdl: CSDL, rows: { systemform } });
  const saved = () => project.list("metadata").map((file) => [file, project.text(`metadata/${file}`)]);
  beforeEach(() => {
    project.configure({});
    open(DEPOT, FORMS);
  });

  it("saves a table that the test kit can load, with its choices, keys and lookup targets", async () => {
    await project.succeeds("pull fab_depot");
    const { tables, entitySets } = readSnapshot("metadata");
    const column = (name) => tables[0].Attributes.find(({ LogicalName }) => LogicalName === name);
    expect(column("fab_kind").OptionSet.Options.map(({ Value }) => Value)).toEqual([1, 2]);
    expect(column("fab_open").OptionSet.TrueOption.Label.UserLocalizedLabel.Label).toBe("Open");
    expect(tables[0].Keys[0].KeyAttributes).toEqual(["fab_name"]);
    expect(entitySets.fab_region).toBe("fab_regionset");
    expect(() => createDataverse({ metadata: tables, rows: { fab_depot: [{ fab_kind: 2 }] } })).not.toThrow();
  });

  it("reads definitions and forms, and nothing else", async () => {
    await project.succeeds("pull fab_depot,fab_region");
    const read = environment.org.requests.map(({ method, url }) => `${method} ${/v9\.2\/([$\w]+)/.exec(url)[1]}`);
    expect(new Set(read)).toEqual(new Set(["GET EntityDefinitions", "GET $metadata", "GET systemforms"]));
  });

  it("saves the active forms that run scripts, under names that are safe", async () => {
    await project.succeeds("pull fab_depot");
    const files = project.list("metadata/forms/fab_depot");
    expect(files).toEqual(["main-r-d-größe-00000001.xml", "quick-create-r-d-größe-00000002.xml"]);
    const { handlers } = readFormXml(project.text(`metadata/forms/fab_depot/${files[0]}`));
    expect(handlers.map(({ functionName }) => functionName)).toEqual(["Fab.onLoad"]);
  });

  it("keeps a form that is gone, and warns of it", async () => {
    await project.succeeds("pull fab_depot");
    open(DEPOT, [form(1)]);
    const { errors } = await project.run("pull");
    expect(errors).toMatch(/^warning: metadata\/forms\/fab_depot\/quick-create-\S+ is no longer [^\n]+$/);
    expect(project.list("metadata/forms").length).toBe(2);
  });

  it("saves the table's and the publisher's operations with their types, and others by name", async () => {
    await project.succeeds("pull fab_depot");
    const { operations, complexTypes, enumTypes } = readSnapshot("metadata");
    expect(operations).toEqual([
      {
        name: "Restock",
        kind: "action",
        boundTo: "mscrm.fab_depot",
        parameters: [{ name: "Note", type: "Edm.String", optional: true }],
        returns: "mscrm.RestockResponse",
      },
      { name: "fab_Rate", kind: "function", parameters: [{ name: "Code", type: "Edm.String" }] },
    ]);
    expect(complexTypes.map(({ name }) => name)).toEqual(["RestockResponse"]);
    expect(enumTypes).toEqual([{ name: "Level", members: [{ name: "Low", value: 3 }] }]);

    await project.succeeds("pull --operations WhoAmI");
    await project.succeeds("pull");
    expect(readSnapshot("metadata").operations.map(({ name }) => name)).toEqual(["Restock", "WhoAmI", "fab_Rate"]);
  });

  it("writes the same bytes whatever the service's order and time stamps, and after a 429", async () => {
    await project.succeeds("pull fab_depot");
    const first = saved();
    const reversed = Object.entries(DEPOT).map(([key, value]) => [key, value?.toReversed?.() ?? value]);
    open({ ...Object.fromEntries(reversed.toReversed()), ModifiedOn: "2030-01-01T00:00:00Z" }, FORMS.toReversed());
    environment.org.failNext({ status: 429, retryAfter: 0 }, "$metadata");
    await project.succeeds("pull");
    expect(saved()).toEqual(first);
  });

  it("replaces a table written by hand only with --force", async () => {
    project.write({ "metadata/fab_depot.json": { label: "Mine" } });
    expect(await project.fails("pull fab_depot")).toContain("was written by hand. To replace it, pass --force.");
    await project.succeeds("pull fab_depot --force");
    expect(project.json("metadata/fab_depot.json").EntitySetName).toBe("fab_depots");
  });

  for (const [line, message] of [
    ["pull", "Name the tables to pull"],
    ["pull fab_depots", 'The environment has no table "fab_depots". Did you mean "fab_depot"?'],
    ["pull ../x", 'A table cannot be "../x".'],
    ["pull --operations Whoami", 'Did you mean "WhoAmI"?'],
  ]) {
    it(`writes nothing on "${line}"`, async () => {
      expect(await project.fails(line)).toContain(message);
      expect(saved()).toEqual([]);
    });
  }

  it("does not list all of a large environment's tables in an error", async () => {
    environment.open({ metadata: Array.from({ length: 50 }, (_, index) => defineTable(`new_t${index}`)) });
    expect(await project.fails("pull zzzzzzzz")).toMatch(/The nearest of \d+ are: (\w+, ){4}\w+\.$/);
  });

  it("writes nothing when a later request fails", async () => {
    environment.org.failNext({ status: 403, message: "Not yours." }, "LogicalName='fab_region'");
    expect(await project.fails("pull fab_depot fab_region")).toContain("Not yours.");
    expect(saved()).toEqual([]);
  });
});
