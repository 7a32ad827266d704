import { ALL_ANNOTATIONS, id, sampleOrg } from "./sample-org.js";

const FORMATTED = "@OData.Community.Display.V1.FormattedValue";
const pageSize = (size) => ({ Prefer: `odata.maxpagesize=${size}` });

describe("createDataverse, reading with OData", () => {
  let org, root, send, get, values;
  beforeEach(() => ({ org, root, send, get, values } = sampleOrg()));

  it("returns the selected columns, empty ones too, with the key", async () => {
    expect((await get("accounts?$select=fax,_primarycontactid_value&$filter=fax eq null")).json).toEqual({
      "@odata.context": `${root}/$metadata#accounts(fax,_primarycontactid_value)`,
      value: [{ "@odata.etag": jasmine.any(String), fax: null, _primarycontactid_value: null, accountid: id(3) }],
    });
  });

  it("annotates only what was asked for", async () => {
    const path = `contacts(${id(11)})?$select=_parentcustomerid_value`;
    const annotations = async (list) => {
      const { json } = await get(path, list ? { Prefer: `odata.include-annotations="${list}"` } : {});
      return Object.keys(json)
        .filter((key) => key.includes("_value@"))
        .map((key) => json[key]);
    };
    expect(await annotations("")).toEqual([]);
    expect(await annotations("*")).toEqual(["Kite", "parentcustomerid_account", "account"]);
    expect(await annotations(`${FORMATTED.slice(1)},Microsoft.Dynamics.CRM.lookuplogicalname`)).toEqual([
      "Kite",
      "account",
    ]);
    expect(await annotations("*,-OData.*")).toEqual(["parentcustomerid_account", "account"]);
  });

  it("formats values", async () => {
    await send("PATCH", `accounts(${id(1)})`, { fab_visited: "2031-03-09T00:05:00Z", fab_founded: "2031-12-01" });
    const { json } = await get(`accounts(${id(1)})`, ALL_ANNOTATIONS);
    const columns = ["revenue", "industrycode", "fab_colours", "creditonhold", "fab_visited", "fab_founded", "name"];
    expect(columns.map((column) => json[column + FORMATTED])).toEqual([
      "$1,500.50",
      "Zinc",
      "Red; Blue",
      "No",
      "3/9/2031 12:05 AM",
      "12/1/2031",
      undefined,
    ]);
  });

  it("orders text without case, choices by number, lookups by name, and empty columns first", async () => {
    expect(await values("accounts?$orderby=name", "accountid")).toEqual([3, 1, 2].map(id));
    expect(await values("accounts?$orderby=industrycode desc&$top=2", "accountid")).toEqual([2, 1].map(id));
    expect(await values("contacts?$orderby=_parentcustomerid_value desc,jobtitle asc", "contactid")).toEqual(
      [13, 12, 11].map(id),
    );
  });

  it("pages without losing a row when earlier ones are deleted, and then ignores $top", async () => {
    const names = [];
    for (let link = "accounts?$select=name&$orderby=fax desc,name&$top=1"; link;) {
      const { json } = await get(link, pageSize(1));
      names.push(json.value[0].name);
      await send("DELETE", `accounts(${json.value[0].accountid})`);
      link = json["@odata.nextLink"];
    }
    expect(names).toEqual(["R&D 100%", "Kite", "anchor_[x]"]);
  });

  it("stops pages and counts at 5,000", async () => {
    ({ get } = sampleOrg({ rows: { fab_depot: Array.from({ length: 5001 }, () => ({})) } }));
    const { json } = await get("fab_depots?$select=fab_name&$count=true", ALL_ANNOTATIONS);
    expect([
      json.value.length,
      json["@odata.count"],
      json["@Microsoft.Dynamics.CRM.totalrecordcountlimitexceeded"],
    ]).toEqual([5000, 5000, true]);
    expect((await get(json["@odata.nextLink"])).json.value).toHaveSize(1);
    expect((await get("fab_depots/$count")).text).toBe("5000");
  });

  it("expands lookups, and collections with a link to the same rows", async () => {
    const { json } = await get(
      `accounts(${id(1)})?$select=name&$expand=parentaccountid,ownerid,primarycontactid($select=lastname),contact_customer_accounts($select=lastname;$filter=lastname ne 'a;b),';$orderby=lastname desc;$top=1)`,
    );
    expect(json.parentaccountid).toBeNull();
    expect(json.ownerid).toEqual({ ownerid: org.user.id });
    expect(json.primarycontactid).toEqual({ lastname: "Ito", contactid: id(11) });
    expect(json.contact_customer_accounts).toEqual([jasmine.objectContaining({ lastname: "O'Neil" })]);
    expect((await get(json["contact_customer_accounts@odata.nextLink"])).json.value).toEqual(
      json.contact_customer_accounts,
    );
  });

  it("pages expanded collections once an expansion is nested", async () => {
    const { json } = await get(
      `accounts(${id(1)})?$expand=contact_customer_accounts($select=lastname;$expand=createdby($select=fullname))`,
      pageSize(1),
    );
    expect(json.contact_customer_accounts.map((row) => [row.lastname, row.createdby.fullname])).toEqual([
      ["Ito", "Test User"],
    ]);
    expect(await values(json["contact_customer_accounts@odata.nextLink"], "lastname")).toEqual(["O'Neil"]);
  });

  it("follows a lookup in the path", async () => {
    expect((await get(`accounts(${id(1)})/primarycontactid?$select=lastname`)).json.lastname).toBe("Ito");
    expect((await get(`accounts(${id(2)})/primarycontactid`)).status).toBe(204);
  });

  it("aggregates, leaving out an empty group key", async () => {
    expect(
      (await get("contacts?$apply=groupby((jobtitle),aggregate($count as n))&$orderby=jobtitle")).json.value,
    ).toEqual([{ n: 1 }, { jobtitle: "Buyer", n: 2 }]);
    const measures = "revenue with sum as total,numberofemployees with average as mean,revenue with min as least";
    expect((await get(`accounts?$apply=filter(statecode eq 0)/aggregate(${measures})`)).json.value).toEqual([
      { total: 1520.5, mean: 20, least: 20 },
    ]);
  });

  for (const query of [
    "$select=nosuch",
    "$select=name&$select=fax",
    "$skip=1",
    "select=name",
    "$top=-1",
    "$top=5001",
    "$count=yes",
    "$orderby=fab_colours",
    "$expand=fab_depotid",
    "$expand=primarycontactid($filter=lastname eq 'x')",
    "$expand=contact_customer_accounts($filter=lastname eq @a)&@a='x'",
    "$expand=contact_customer_accounts($top=1;$expand=createdby)",
    "$expand=fab_account_depot,primarycontactid($expand=createdby)",
    "$apply=groupby((createdon))",
    "$apply=aggregate(revenue with sum as t)&$orderby=t",
    "$skiptoken=5",
  ]) {
    it(`refuses ${query}`, async () => expect((await get(`accounts?${query}`)).status).toBe(400));
  }

  it("throws for what it does not model", async () => {
    for (const path of [
      `accounts?savedQuery=${id(1)}`,
      "$metadata",
      "RetrieveVersion()",
      "GlobalOptionSetDefinitions",
    ]) {
      await expectAsync(get(path))
        .withContext(path)
        .toBeRejectedWithError(/^not simulated: /);
    }
  });
});
