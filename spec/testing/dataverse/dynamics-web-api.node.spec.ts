import { createServer } from "node:http";
import { DynamicsWebApi } from "dynamics-web-api";
import { id, sampleOrg } from "./sample-org.js";

describe("the npm package dynamics-web-api against createDataverse", () => {
  let server, org, row, api;

  // In Node that package speaks HTTP itself, so the organisation is put behind a loopback port.
  beforeAll(async () => {
    server = createServer(async (request, response) => {
      const body = Buffer.concat(await request.toArray());
      const reply = await org
        .fetch(request.url, { method: request.method, headers: request.headers, body: body.length ? body : undefined })
        .catch((error) => Response.json({ error: { message: error.message } }, { status: 500 }));
      response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(Buffer.from(await reply.arrayBuffer()));
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  });

  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });

  beforeEach(() => {
    ({ org, row } = sampleOrg({ url: `http://127.0.0.1:${server.address().port}`, token: "secret" }));
    api = new DynamicsWebApi({ serverUrl: org.url, dataApi: { version: "9.2" }, onTokenRefresh: async () => "secret" });
  });

  const failure = (promise) =>
    promise.then(
      () => fail("It should have been refused."),
      (error) => error,
    );

  it("creates, reads, updates, upserts and deletes", async () => {
    const key = await api.create({ collection: "accounts", data: { name: "Élan & Co" } });
    await api.update({ collection: "accounts", key, data: { fax: "9" } });
    await api.updateSingleProperty({ collection: "accounts", key, fieldValuePair: { revenue: 5 } });
    expect(await api.retrieve({ collection: "accounts", key, select: ["name", "fax", "revenue"] })).toEqual(
      jasmine.objectContaining({ accountid: key, name: "Élan & Co", fax: "9", revenue: 5 }),
    );
    await api.upsert({ collection: "accounts", key: "accountnumber='K-7'", data: { name: "Kite 2" } });
    expect(row("account", 1).name).toBe("Kite 2");
    expect(await api.deleteRecord({ collection: "accounts", key })).toBeTrue();
    expect(org.rows("account")).toHaveSize(3);
  });

  it("binds, associates and disassociates", async () => {
    const data = { lastname: "New", "parentcustomerid_account@odata.bind": `/accounts(${id(3)})` };
    const created = await api.create({ collection: "contacts", data, returnRepresentation: true });
    expect(created._parentcustomerid_value).toBe(id(3));
    const link = {
      collection: "accounts",
      primaryKey: id(1),
      relationshipName: "fab_account_depot",
      relatedKey: id(21),
    };
    await api.associate({ ...link, relatedCollection: "fab_depots" });
    expect(org.rows("fab_account_depot")).toHaveSize(1);
    await api.disassociate(link);
    expect(org.rows("fab_account_depot")).toEqual([]);
    const lookup = { collection: "accounts", primaryKey: id(2), navigationProperty: "fab_DepotId" };
    await api.associateSingleValued({ ...lookup, relatedCollection: "fab_depots", relatedKey: id(21) });
    expect(row("account", 2).fab_depotid.name).toBe("North");
    await api.disassociateSingleValued(lookup);
    expect(row("account", 2).fab_depotid).toBeNull();
  });

  it("queries with a filter, an order, an expansion, a count and annotations", async () => {
    const result = await api.retrieveMultiple({
      collection: "accounts",
      select: ["name", "industrycode"],
      filter: "contains(name,'R&D') or revenue gt 1000",
      orderBy: ["name desc"],
      expand: [{ property: "contact_customer_accounts", select: ["lastname"], orderBy: ["lastname"], top: 1 }],
      count: true,
      includeAnnotations: "*",
    });
    expect(result.oDataCount).toBe(2);
    expect(
      result.value.map((each) => [each.name, each.industrycode_Formatted, each.contact_customer_accounts[0].lastname]),
    ).toEqual([
      ["R&D 100%", "Apparel", "Berg"],
      ["Kite", "Zinc", "Ito"],
    ]);
  });

  it("follows pages", async () => {
    const { value } = await api.retrieveAll({
      collection: "accounts",
      select: ["name"],
      orderBy: ["name"],
      maxPageSize: 1,
    });
    expect(value.map(({ name }) => name)).toEqual(["anchor_[x]", "Kite", "R&D 100%"]);
    expect(org.requests).toHaveSize(3);
  });

  it("follows FetchXML paging cookies", async () => {
    const fetchXml = `<fetch count="1"><entity name="contact"><attribute name="lastname"/><order attribute="lastname" descending="true"/></entity></fetch>`;
    const { value } = await api.fetchAll({ collection: "contacts", fetchXml, includeAnnotations: "*" });
    expect(value.map(({ lastname }) => lastname)).toEqual(["O'Neil", "Ito", "Berg"]);
    expect(org.requests[2].url).toContain("paging-cookie");
  });

  it("runs a change set with a Content-ID reference", async () => {
    api.startBatch();
    api.create({ collection: "accounts", data: { name: "Parent" }, contentId: "1" });
    api.create({ collection: "contacts", data: { lastname: "Child", "parentcustomerid_account@odata.bind": "$1" } });
    api.retrieveMultiple({
      collection: "contacts",
      select: ["_parentcustomerid_value"],
      filter: "lastname eq 'Child'",
    });
    const [parent, child, { value }] = await api.executeBatch();
    expect(value).toEqual([jasmine.objectContaining({ contactid: child, _parentcustomerid_value: parent })]);
  });

  it("sees a failed change set rolled back", async () => {
    api.startBatch();
    api.update({ collection: "accounts", key: id(1), data: { name: "Changed" } });
    api.update({ collection: "accounts", key: id(2), data: { nosuch: 1 } });
    const [error] = await failure(api.executeBatch());
    expect(error.error.code).toBe("0x80048d19");
    expect(row("account", 1).name).toBe("Kite");
  });

  it("reads errors and stale etags", async () => {
    expect(await failure(api.retrieve({ collection: "accounts", key: id(99) }))).toEqual(
      jasmine.objectContaining({ status: 404, code: "0x80040217" }),
    );
    expect(await api.update({ collection: "accounts", key: id(1), data: { fax: "3" }, ifmatch: 'W/"1"' })).toBeFalse();
  });

  it("reads metadata, calls WhoAmI, and moves a file", async () => {
    const { value } = await api.retrieveAttributes({
      entityKey: "LogicalName='contact'",
      castType: "Microsoft.Dynamics.CRM.LookupAttributeMetadata",
      select: ["Targets"],
      filter: "LogicalName eq 'parentcustomerid'",
    });
    expect(value[0].Targets).toEqual(["account", "contact"]);
    expect((await api.callFunction("WhoAmI")).UserId).toBe(org.user.id);
    const file = { collection: "accounts", key: id(1), property: "fab_contract" };
    await api.uploadFile({ ...file, fileName: "a.txt", data: Buffer.from("hello") });
    const { fileName, data } = await api.downloadFile(file);
    expect([fileName, String(data)]).toEqual(["a.txt", "hello"]);
  });
});
