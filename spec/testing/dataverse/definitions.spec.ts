import { defineTable } from "../../../src/testing/index.js";
import { metadata, sampleOrg } from "./sample-org.js";

const cast = (type) => `Microsoft.Dynamics.CRM.${type}AttributeMetadata`;

describe("createDataverse, metadata queries", () => {
  const { get, values } = sampleOrg();
  const account = "EntityDefinitions(LogicalName='account')";
  const MetadataId = jasmine.any(String);

  it("selects, and expands with an inner $select and $filter", async () => {
    const inner = "$select=ReferencingEntityNavigationPropertyName;$filter=ReferencingAttribute eq 'fab_depotid'";
    expect(
      (
        await get(
          `${account}?$select=EntitySetName&$expand=ManyToOneRelationships(${inner}),Keys($select=KeyAttributes)`,
        )
      ).json,
    ).toEqual({
      "@odata.context": "https://org.example/api/data/v9.2/$metadata#EntityDefinitions(EntitySetName)/$entity",
      EntitySetName: "accounts",
      MetadataId,
      ManyToOneRelationships: [{ ReferencingEntityNavigationPropertyName: "fab_DepotId", MetadataId }],
      Keys: [{ KeyAttributes: ["accountnumber"], MetadataId }],
    });
  });

  it("sends collections only when they are expanded", async () => {
    const { json } = await get(`EntityDefinitions(${metadata[0].MetadataId})`);
    expect([json.LogicalName, json.Attributes, json.Keys]).toEqual(["account", undefined, undefined]);
  });

  it("filters the tables, among them the supplied ones", async () => {
    const filter = "IsActivity eq true or (LogicalName eq 'team' and not (IsCustomEntity eq true))";
    expect(await values(`EntityDefinitions?$select=LogicalName&$filter=${filter}`, "LogicalName")).toEqual([
      "email",
      "team",
    ]);
  });

  it("filters by an enumeration and by a managed property", async () => {
    const filter = "AttributeType eq Microsoft.Dynamics.CRM.AttributeTypeCode'Money' and RequiredLevel/Value eq 'None'";
    expect(await values(`${account}/Attributes?$filter=${filter}`, "LogicalName")).toEqual(["revenue"]);
  });

  it("lists the relationships that only the other table declares", async () => {
    expect(await values(`${account}/OneToManyRelationships`, "SchemaName")).toContain("contact_customer_accounts");
    expect(await values("EntityDefinitions(LogicalName='fab_depot')/ManyToManyRelationships", "SchemaName")).toEqual([
      "fab_account_depot",
    ]);
  });

  it("gives a subtype's properties after a cast", async () => {
    const one = async (name, type, query) =>
      (await get(`${account}/Attributes(LogicalName='${name}')/${cast(type)}?${query}`)).json;
    expect(
      await values(
        `${account}/Attributes/${cast("Lookup")}?$select=Targets&$filter=LogicalName eq 'ownerid'`,
        "Targets",
      ),
    ).toEqual([["systemuser", "team"]]);
    expect((await one("fab_founded", "DateTime", "$select=DateTimeBehavior")).DateTimeBehavior).toEqual({
      Value: "DateOnly",
    });
    expect((await one("accountnumber", "String", "$select=MaxLength")).MaxLength).toBe(20);
    expect((await one("industrycode", "Picklist", "")).OptionSet).toBeUndefined();
    const { OptionSet } = await one(
      "industrycode",
      "Picklist",
      "$select=LogicalName&$expand=OptionSet($select=Options)",
    );
    expect(OptionSet.Options.map(({ Label }) => Label.UserLocalizedLabel.Label)).toEqual(["Zinc", "Apparel"]);
  });

  it("serves a supplied $metadata", async () => {
    expect((await sampleOrg({ csdl: "<Edmx/>" }).get("$metadata")).text).toBe("<Edmx/>");
  });

  it("says which table is missing from a partial set", async () => {
    const partial = sampleOrg({
      metadata: [defineTable("contact", { columns: { parentcustomerid: "customer" } })],
      rows: {},
    });
    expect((await partial.send("POST", "contacts", { lastname: "Ito" })).status).toBe(204);
    await expectAsync(partial.get("contacts?$expand=parentcustomerid_account")).toBeRejectedWithError(
      /not simulated: .* account, which is not in the metadata/,
    );
  });

  for (const [path, status] of [
    ["EntityDefinitions(LogicalName='nosuch')", 404],
    [`${account}/Attributes(LogicalName='nosuch')`, 404],
    [`${account}?$select=entitysetname`, 400],
    [`${account}?$expand=Attributes($select=Targets)`, 400],
    [`${account}/Attributes?$expand=OptionSet`, 400],
    [`${account}/Attributes(LogicalName='fax')/${cast("Lookup")}`, 400],
    ["EntityDefinitions(EntitySetName='accounts')", 400],
    ["EntityDefinitions?$top=1", 400],
    ["EntityDefinitions?$filter=startswith(LogicalName,'a')", 501],
  ]) {
    it(`answers ${path} with ${status}`, async () => expect((await get(path)).status).toBe(status));
  }
});
