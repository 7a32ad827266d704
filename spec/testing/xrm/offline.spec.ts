import { alnwick, depot, north, openDepot } from "./depot-org.js";

describe("A mock form that is offline", () => {
  const outcome = (promise) =>
    promise.then(
      () => "answered",
      (error) => error.message,
    );
  const fetchXml = (inside, head = "") => `?fetchXml=<fetch${head}><entity name="fab_depot">${inside}</entity></fetch>`;
  const test = (column, operator, value = 1) =>
    `<filter><condition attribute="${column}" operator="${operator}">${`<value>${value}</value>`}</condition></filter>`;
  const whoAmI = { getMetadata: () => ({ operationName: "WhoAmI", operationType: 1, parameterTypes: {} }) };
  const towns = (inside) =>
    `<link-entity name="fab_town" from="fab_townid" to="fab_townid" alias="t">${inside}</link-entity>`;

  it("says so, and which tables it has", () => {
    const said = (offline) => {
      const { Utility, WebApi } = openDepot({ offline }).form.Xrm;
      const { client } = Utility.getGlobalContext();
      const has = [WebApi.isAvailableOffline("fab_town"), WebApi.offline.isAvailableOffline("account")];
      return [client.isOffline(), client.getClientState(), client.getClient(), client.isNetworkAvailable(), ...has];
    };
    expect(said(false)).toEqual([false, "Online", "Web", true, false, false]);
    expect(said(true)).toEqual([true, "Offline", "Mobile", false, true, true]);
    expect(said({ tables: ["fab_town"], network: true })).toEqual([true, "Offline", "Mobile", true, true, false]);
  });

  it("has no network for fetch or XMLHttpRequest, but searches and saves", async () => {
    const { form, org } = openDepot({ offline: true });
    const restore = form.install();
    try {
      await expectAsync(fetch(`${org.url}/api/data/v9.2/accounts`)).toBeRejectedWithError(TypeError);
      const request = new XMLHttpRequest();
      request.open("GET", "/api/data/v9.2/accounts", false);
      expect(() => request.send()).toThrow();
    } finally {
      restore();
    }
    await form.load();
    await form.pick("fab_townid", "Alnwick");
    expect([await form.save(), org.rows("fab_depot").length, org.requests]).toEqual([
      jasmine.objectContaining({ saved: true }),
      3,
      [],
    ]);
  });

  it("reaches the server only with a network, and the store only for the profile's tables", async () => {
    for (const network of [false, true]) {
      const { WebApi } = openDepot({ offline: { tables: ["fab_depot"], network } }).form.Xrm;
      const expected = network ? /answered/ : /offline: this call of \w+ needs the server/;
      expect(await outcome(WebApi.execute(whoAmI))).toMatch(expected);
      expect(await outcome(WebApi.online.retrieveMultipleRecords("account"))).toMatch(expected);
      expect(await outcome(WebApi.createRecord("account", {}))).toMatch(/account is not in the offline profile/);
      for (const options of [fetchXml(towns("")), "?$expand=fab_TownId"]) {
        expect(await outcome(WebApi.retrieveMultipleRecords("fab_depot", options))).toMatch(/fab_town is not in/);
      }
    }
  });

  it("names a lookup by its column, and takes the old way to write one", async () => {
    const { form, org } = openDepot({ offline: true });
    const { offline } = form.Xrm.WebApi;
    const filter = `fab_townid eq ${alnwick.id} and fab_name ne 'fab_goods %26 fab_townid/x'`;
    const options = `?$select=fab_townid&$filter=${filter}&$expand=fab_TownId($select=fab_name,fab_regionid)`;
    const [row, other] = (await offline.retrieveMultipleRecords("fab_depot", options)).entities;
    expect([row._fab_townid_value, row.fab_TownId._fab_regionid_value, other]).toEqual([
      alnwick.id,
      north.id,
      undefined,
    ]);
    await offline.updateRecord("fab_depot", depot.id, { fab_regionid: { logicalname: "fab_region", id: north.id } });
    expect(org.rows("fab_depot")[0].fab_regionid.id).toBe(north.id);
    expect(form.warnings).toEqual([jasmine.stringMatching(/logicalname.*deprecated/)]);
  });

  for (const [options, expected] of [
    ["?$count=true", /not \$count/],
    ["?$apply=aggregate($count as n)", /not \$apply/],
    ["?$select=fab_goods", /only FetchXML can use fab_goods/],
    ["?$select=_fab_townid_value", /Write fab_townid/],
    ["?$filter=fab_townid eq null", /with null/],
    ["?$filter=fab_TownId/fab_name eq 'x'", /cannot follow/],
    ["?$expand=fab_depot_town", /many-to-many/],
    ["?$expand=fab_TownId($select=fab_name;$expand=fab_regionid($select=fab_name))", /nest only/],
    ["?$filter=fab_name eq null&$orderby=fab_name desc&$top=1", /answered/],
    [fetchXml('<attribute name="fab_bays" aggregate="sum" alias="n"/>', ' aggregate="true"'), /aggregates/],
    [fetchXml("", ' paging-cookie="x"'), /paging cookie/],
    [fetchXml(test("fab_name", "in")), /no operator "in" for fab_name/],
    [`?fetchXml=${encodeURIComponent(fetchXml(test("fab_bays", "in")).slice(10))}`, /no operator "in" for fab_bays/],
    [fetchXml(towns(test("fab_name", "in"))), /no operator "in" for fab_name/],
    [fetchXml(test("fab_checked", "olderthan-x-days")), /no operator "olderthan-x-days"/],
    [fetchXml(test("fab_size", "in") + towns(test("fab_regionid", "in", north.id))), /answered/],
  ]) {
    it(`meets ${options} with ${expected}`, async () => {
      const { WebApi } = openDepot({ offline: true }).form.Xrm;
      expect(await outcome(WebApi.retrieveMultipleRecords("fab_depot", options))).toMatch(expected);
    });
  }

  it("takes the online spelling of a lookup when that is assumed", async () => {
    const { WebApi } = openDepot({ offline: true, assume: { offlineLookupsAsOnline: true } }).form.Xrm;
    const { entities } = await WebApi.retrieveMultipleRecords("fab_depot", "?$filter=_fab_townid_value eq null");
    expect(entities.map((row) => row.fab_name)).toEqual(["Yard"]);
  });

  it("holds a lookup's search to the store's operators and tables", async () => {
    const { form } = openDepot({ offline: { tables: ["fab_depot", "fab_town", "contact"] } });
    await form.load();
    const town = form.control("fab_townid");
    town.addPreSearch(() => town.addCustomFilter(test("fab_name", "in", "Dover")));
    await expectAsync(form.search("fab_townid")).toBeRejectedWithError(/no operator "in"/);
    await expectAsync(form.search("fab_regionid")).toBeRejectedWithError(/fab_region is not in the offline profile/);
    expect((await form.search("fab_customerid")).map(({ name }) => name)).toEqual(["Kim Ito"]);
  });

  it("refuses a switch that it cannot read", () => {
    expect(() => openDepot({ offline: "yes" })).toThrowError(/offline.*takes true or false/);
    expect(() => openDepot({ offline: { table: [] } })).toThrowError(/tables, network/);
    expect(() => openDepot({ offline: { tables: ["fab_towns"] } })).toThrowError(/fab_towns/);
  });
});

describe("A mock form without stable objects", () => {
  it("gives a new object each time, for the same part", async () => {
    const { form } = openDepot({ assume: { stableObjects: false } });
    const { formContext } = form;
    for (const get of [
      () => formContext.getAttribute("fab_name"),
      () => formContext.getControl("fab_name"),
      () => formContext.getControl("fab_name").getAttribute(),
      () => formContext.getAttribute("fab_name").controls.get(0),
      () => formContext.ui.tabs.get(0),
      () => formContext.data.entity,
      () => formContext.ui,
    ]) {
      expect(get()).not.toBe(get());
    }
    formContext.getAttribute("fab_name").setValue("Pier");
    expect(formContext.getControl("fab_name").getAttribute().getValue()).toBe("Pier");
  });
});
