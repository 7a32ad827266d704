import { alnwick, depot, guid, north, openDepot } from "./depot-org.js";

describe("A mock form's Xrm.WebApi", () => {
  let WebApi;
  let form;
  let org;
  beforeEach(() => {
    ({ form, org } = openDepot());
    ({ WebApi } = form.Xrm);
  });
  const failure = (promise) =>
    promise.then(
      () => fail("It resolved."),
      (error) => error,
    );
  const request = (metadata, parameters) => ({ ...parameters, getMetadata: () => metadata });
  const crud = (operationName, parameters) => request({ operationName, operationType: 2 }, parameters);
  const create = (fab_code) => crud("Create", { etn: "fab_depot", payload: { fab_code } });
  const codes = () => org.rows("fab_depot").map((row) => row.fab_code);

  it("creates, updates, reads and deletes, taking braced ids", async () => {
    const row = await WebApi.createRecord("fab_depot", { "fab_TownId@odata.bind": `/fab_towns(${alnwick.id})` });
    const braced = `{${row.id.toUpperCase()}}`;
    expect(await WebApi.updateRecord("fab_depot", braced, { fab_name: "New" })).toEqual(row);
    expect(await WebApi.retrieveRecord("fab_depot", braced, "?$select=_fab_townid_value")).toEqual(
      jasmine.objectContaining({
        _fab_townid_value: alnwick.id,
        "_fab_townid_value@OData.Community.Display.V1.FormattedValue": "Alnwick",
      }),
    );
    expect(await WebApi.deleteRecord("fab_depot", braced)).toEqual({ ...row, name: "New" });
    expect(org.requests.map(({ method }) => method)).toEqual(["POST", "PATCH", "GET", "DELETE"]);
  });

  it("rejects with a plain object that has a numeric code", async () => {
    const error = await failure(WebApi.updateRecord("fab_depot", guid(404), { fab_name: "x" }));
    expect(error).not.toBeInstanceOf(Error);
    expect(error.errorCode).toBe(0x80040217);
    expect((await failure(WebApi.retrieveMultipleRecords("fab_depots"))).message).toMatch(/"fab_depots" cannot be/);
    expect((await failure(WebApi.retrieveMultipleRecords("fab_depot", "$top=1"))).message).toMatch(/begin with "\?"/);
    org.failNext({ connectionLost: "before" });
    expect((await failure(WebApi.retrieveRecord("fab_depot", depot.id))).errorCode).toEqual(jasmine.any(Number));
  });

  it("pages by the query part of nextLink", async () => {
    const first = await WebApi.retrieveMultipleRecords("fab_town", "?$select=fab_name", 3);
    const second = await WebApi.retrieveMultipleRecords("fab_town", new URL(first.nextLink).search, 3);
    expect([first.entities.length, second.entities.length, second.nextLink]).toEqual([3, 1, undefined]);
  });

  it("takes FetchXML encoded or not", async () => {
    const condition = '<condition attribute="fab_name" operator="ne" value="A &amp; #1"/>';
    const xml = `<fetch count="3"><entity name="fab_town"><filter>${condition}</filter></entity></fetch>`;
    const plain = await WebApi.retrieveMultipleRecords("fab_town", `?fetchXml=${xml}`);
    expect(await WebApi.retrieveMultipleRecords("fab_town", `?fetchXml=${encodeURIComponent(xml)}`)).toEqual(plain);
    expect([plain.entities.length, typeof plain.fetchXmlPagingCookie]).toEqual([3, "string"]);
  });

  it("executes a bound action and a function", async () => {
    org.addAction("fab_Move", { boundTo: "fab_depot", handler: ({ target, parameters }) => ({ target, parameters }) });
    org.addFunction("fab_Echo", ({ parameters }) => parameters);
    const Region = { typeName: "mscrm.fab_region", structuralProperty: 5 };
    const move = { boundParameter: "entity", operationName: "fab_Move", operationType: 0, parameterTypes: { Region } };
    const moved = await (await WebApi.online.execute(request(move, { entity: depot, Region: north }))).json();
    expect([moved.target.id, moved.parameters.Region.fab_regionid]).toEqual([depot.id, north.id]);

    const Text = { typeName: "Edm.String", structuralProperty: 1 };
    const echo = { boundParameter: null, operationName: "fab_Echo", operationType: 1, parameterTypes: { Text } };
    expect((await (await WebApi.online.execute(request(echo, { Text: "O'Brien & #1" }))).json()).Text).toBe(
      "O'Brien & #1",
    );
  });

  it("executes several requests, and rolls a change set back", async () => {
    const read = crud("Retrieve", { entityReference: depot, columns: ["fab_name"] });
    const replies = await WebApi.online.executeMultiple([[create("A"), create("B")], read]);
    expect(replies.map(({ status }) => status)).toEqual([204, 204, 200]);
    expect((await replies[2].json()).fab_name).toBe("Quay");
    const error = await failure(WebApi.online.executeMultiple([[create("C"), create("A")]]));
    expect(error.errorCode).toBe(0x80060892);
    expect(codes()).toEqual(["Q", "Y", "A", "B"]);
  });

  it("associates and disassociates", async () => {
    const link = { target: depot, relationship: "fab_depot_town" };
    const linked = async () =>
      (await WebApi.retrieveRecord("fab_depot", depot.id, "?$expand=fab_depot_town")).fab_depot_town.length;
    await WebApi.online.execute(crud("Associate", { ...link, relatedEntities: [alnwick] }));
    expect(await linked()).toBe(1);
    await WebApi.online.execute(crud("Disassociate", { ...link, relatedEntityId: alnwick.id }));
    expect(await linked()).toBe(0);
    const relatedEntities = [alnwick, { ...alnwick, id: guid(12) }];
    expect((await WebApi.online.execute(crud("Associate", { ...link, relatedEntities }))).status).toBe(204);
    expect(await linked()).toBe(2);
  });

  it("stands beside getEntityMetadata, which gives only the columns asked for and no relationships", async () => {
    const table = await form.Xrm.Utility.getEntityMetadata("fab_depot", ["fab_size"]);
    expect([table.EntitySetName, table.ManyToOneRelationships]).toEqual(["fab_depots", undefined]);
    expect(table.Attributes.get().map((column) => [column.LogicalName, column.AttributeType])).toEqual([
      ["fab_size", 11],
    ]);
  });

  it("stands beside a global fetch that reaches the organisation", async () => {
    const original = fetch;
    const statuses = [];
    await form.load(async () => {
      const url = Xrm.Utility.getGlobalContext().getClientUrl();
      for (const base of [url, ""]) statuses.push((await fetch(`${base}/api/data/v9.2/WhoAmI`)).status);
    });
    expect(statuses).toEqual([200, 200]);
    expect(fetch).toBe(original);
  });
});
