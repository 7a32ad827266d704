import { defineTable } from "xrm-formwright/testing";
import {
  cell,
  column,
  DEPOTS,
  form,
  guid,
  lookup,
  options,
  primaries,
  tab,
  useSources,
  view,
  zipped,
} from "./solutions.js";

const textOf = (label) => label.UserLocalizedLabel.Label;
const valuesOf = ({ OptionSet }) => OptionSet.Options.map(({ Value }) => Value);
const depots = { "crm/Depots.zip": zipped(DEPOTS) };

describe("A table of a solution", () => {
  const project = useSources();

  it("has the names, types, limits and keys that its files state", () => {
    const { table, attribute, knowledge } = project.read(depots);
    expect(table("fab_depot")).toEqual(
      jasmine.objectContaining({
        EntitySetName: "fab_depotset",
        PrimaryIdAttribute: "fab_depotid",
        OwnershipType: "OrganizationOwned",
        Keys: [{ LogicalName: "fab_kindkey", KeyAttributes: ["fab_kind"] }],
      }),
    );
    expect(table("fab_region").PrimaryNameAttribute).toBe("fab_title");
    expect(knowledge.get("fab_depot")).toEqual({ from: "solution", isComplete: true, inferredColumns: [] });
    const depot = (name) => attribute("fab_depot", name);
    expect([depot("fab_name").MaxLength, depot("fab_bays").MinValue, depot("createdon").IsValidForCreate]).toEqual([
      80,
      10,
      false,
    ]);
    expect([depot("fab_kind").RequiredLevel.Value, depot("fab_kind").DefaultFormValue]).toEqual([
      "ApplicationRequired",
      2,
    ]);
    expect(depot("fab_grade").OptionSet).toBeUndefined();
    expect(depot("statecode").OptionSet.Options).toEqual([jasmine.objectContaining({ Value: 0, DefaultStatus: 7 })]);
    expect(depot("statuscode").OptionSet.Options).toEqual([jasmine.objectContaining({ Value: 7, State: 0 })]);
    expect(depot("ownerid")).toBeUndefined();
  });

  it("takes a date's behaviour from its behaviour, not from its format", () => {
    const { attribute } = project.read(depots);
    const dates = ["fab_opened", "fab_closed"].map((name) => attribute("fab_depot", name));
    expect(dates.map(({ Format, DateTimeBehavior }) => `${Format} ${DateTimeBehavior.Value}`)).toEqual([
      "DateOnly UserLocal",
      "DateOnly DateOnly",
    ]);
  });

  it("has the targets and the navigation properties of its relationships", () => {
    const { table, attribute, navigations } = project.read(depots);
    expect(navigations("fab_depot", "fab_regionid")).toEqual(["fab_TheRegion"]);
    expect(navigations("fab_depot", "fab_client")).toEqual(["fab_Client_account", "fab_Client_contact"]);
    expect(attribute("fab_depot", "createdonbehalfby").Targets).toEqual(["systemuser"]);
    expect(table("fab_region").OneToManyRelationships).toEqual([
      jasmine.objectContaining({
        ReferencedEntityNavigationPropertyName: "fab_region_depots",
        CascadeConfiguration: { Delete: "Restrict" },
      }),
    ]);
  });

  it("names an activity's own relationships as the platform does", () => {
    const columns = [
      column("ActivityId", "primarykey"),
      column("CreatedOn", "datetime"),
      column("RegardingObjectId", "lookup"),
    ];
    const relationships = [
      lookup("fab_depot_visits", "fab_Visit", "RegardingObjectId", "fab_Depot"),
      lookup("activity_pointer_fab_visit", "fab_Visit", "ActivityId", "ActivityPointer"),
      lookup("fab_depot_Tasks", "Task", "RegardingObjectId", "fab_Depot"),
    ];
    const { navigations, attribute } = project.read({
      "crm/V.zip": zipped({
        name: "Visits",
        tables: { fab_Visit: { columns, facts: { IsActivity: 1 } } },
        relationships,
      }),
    });
    expect(navigations("fab_visit", "regardingobjectid")).toEqual(["regardingobjectid_fab_depot_fab_visit"]);
    expect(navigations("fab_visit", "activityid")).toEqual([]);
    expect(attribute("task", "regardingobjectid").Targets).toEqual(["account", "contact", "fab_depot"]);
  });

  it("has its labels in the config's language, or else in English", () => {
    const { attribute, forms } = project.read(depots, { language: 1036 });
    expect(attribute("fab_depot", "fab_kind").OptionSet.Options.map(({ Label }) => textOf(Label))).toEqual([
      "Chambre froide",
      "Yard",
    ]);
    expect(forms[0].name).toBe("Résumé");
    expect(forms[0].xml).toContain('"Nom"');
    expect(forms[0].xml).not.toContain('"Name"');
  });
});

describe("A table that the solutions hold only in part", () => {
  const project = useSources();
  const cells = [
    cell("name"),
    cell("industrycode", { kind: "choice", label: "Industry" }),
    cell("territoryid", { kind: "lookup" }),
    cell("lib_branch", { kind: "lookup", parameters: { DefaultViewId: `{${guid(21)}}` } }),
  ];
  const extension = {
    name: "Extension",
    tables: {
      Account: {
        columns: [
          column("fab_Code", "nvarchar"),
          `<attribute PhysicalName="OwnershipCode"><Type>picklist</Type><optionset>${options({ 9: "Co-operative" })}</optionset></attribute>`,
        ],
        forms: [form(20, "Account", [tab("general", cells)])],
      },
      lib_Branch: {
        views: [
          view(
            21,
            "lib_branch",
            64,
            ["lib_title", "lib_since"],
            '<filter><condition attribute="lib_since" operator="last-year" /></filter>',
          ),
        ],
      },
    },
    relationships: [lookup("fab_case_tags", "fab_Tag", "fab_CaseId", "Incident", "fab_CaseId")],
  };
  const files = { "crm/E.zip": zipped(extension) };

  it("is a standard one with what they add", () => {
    const { attribute, knowledge } = project.read(files);
    expect([attribute("account", "telephone1").Format, attribute("account", "fab_code").SchemaName]).toEqual([
      "Phone",
      "fab_Code",
    ]);
    expect(valuesOf(attribute("account", "ownershipcode"))).toEqual([1, 2, 3, 4, 9]);
    expect(knowledge.get("account")).toEqual({
      from: "standard",
      isComplete: false,
      inferredColumns: ["industrycode", "territoryid", "lib_branch"],
    });
  });

  it("has what forms, views and relationships give away, marked as inferred", () => {
    const { table, attribute, knowledge } = project.read(files);
    const industry = attribute("account", "industrycode");
    expect([industry.AttributeType, textOf(industry.DisplayName), industry.IsInferred]).toEqual([
      "Picklist",
      "Industry",
      true,
    ]);
    expect(["territoryid", "lib_branch"].map((name) => attribute("account", name).Targets)).toEqual([
      ["territory"],
      ["lib_branch"],
    ]);
    expect([table("lib_branch").PrimaryNameAttribute, attribute("lib_branch", "lib_since").AttributeType]).toEqual([
      "lib_title",
      "DateTime",
    ]);
    expect([table("incident").PrimaryNameAttribute, table("incident").IsInferred]).toEqual(["title", true]);
    expect(attribute("incident", "statecode").OptionSet).toBeUndefined();
    expect(knowledge.get("fab_tag").from).toBe("inferred");
  });

  it("gives way to pulled metadata, which gains only the columns that they state", () => {
    const pulled = defineTable("account", {
      entitySet: "pulled",
      columns: { ownershipcode: { type: "choice", options: { 5: "Five" } } },
    });
    const { table, attribute, knowledge } = project.read({ ...files, "metadata/account.json": pulled });
    expect([table("account").EntitySetName, valuesOf(attribute("account", "ownershipcode"))]).toEqual(["pulled", [5]]);
    expect(["fab_code", "telephone1", "industrycode"].map((name) => !!attribute("account", name))).toEqual([
      true,
      false,
      false,
    ]);
    expect(knowledge.get("account").from).toBe("metadata");
  });

  it("gives way to a short definition in what that says, and in nothing else", () => {
    const short = { columns: { fab_grade: { type: "choice", options: { 5: "Five" } } } };
    const { table, attribute } = project.read({ ...depots, "metadata/fab_depot.json": short });
    expect(valuesOf(attribute("fab_depot", "fab_grade"))).toEqual([5]);
    expect([table("fab_depot").EntitySetName, attribute("fab_depot", "fab_name").MaxLength]).toEqual([
      "fab_depotset",
      80,
    ]);
  });
});

describe("Several solutions", () => {
  const project = useSources();
  const addOn = {
    name: "AddOn",
    tables: {
      fab_Depot: {
        columns: [
          column("fab_Dock", "bit"),
          column("fab_Kind", "picklist", { label: "Sort", optionset: options({ 3: "Dock" }) }),
        ],
      },
      fab_Bin: { columns: primaries("fab_Bin") },
    },
    choices: { fab_elsewhere: { 8: "Good" } },
  };

  it("merge by table and column, the one that extends over the one that defines, in any order", () => {
    const files = { "a.zip": zipped(addOn), "b.zip": zipped(DEPOTS) };
    const first = project.read(files, { sources: ["a.zip", "b.zip"] });
    expect(project.read({}, { sources: ["b.zip", "a.zip"] }).metadata).toEqual(first.metadata);
    const kind = first.attribute("fab_depot", "fab_kind");
    expect([textOf(kind.DisplayName), valuesOf(kind), kind.DefaultFormValue]).toEqual(["Sort", [1, 2, 3], 2]);
    expect(valuesOf(first.attribute("fab_depot", "fab_grade"))).toEqual([8]);
    expect([first.table("fab_depot").EntitySetName, first.attribute("fab_depot", "fab_dock").AttributeType]).toEqual([
      "fab_depotset",
      "Boolean",
    ]);
  });

  it("put a patch over its parent", () => {
    const more = "<ParentSolution><UniqueName>Depots</UniqueName></ParentSolution>";
    const patch = { name: "A_Patch", more, resources: { "fab_/depot.js": { text: "patched" } } };
    const { webResources } = project.read({ ...depots, "crm/patch.zip": zipped(patch) });
    expect(String(webResources.find(({ name }) => name === "fab_/depot.js").content)).toBe("patched");
  });
});
