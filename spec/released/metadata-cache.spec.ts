import { createClient, downloadFile, EntityReference, fetchXml, resolveFetchFilter, transaction } from "xrm-formwright";
import { createDataverse } from "xrm-formwright/testing";
import { guid, kite } from "../support/organisation.js";
import { cachedTables } from "./cached-tables.js";
import stored from "./metadata-cache.json";

describe("metadata that release 0.1 cached", () => {
  const [JOB, STAGE] = [guid(1), guid(2)];
  let org, api;
  const metadataRequests = () => org.requests.filter(({ url }) => url.includes("/EntityDefinitions"));
  const releasedKeys = () => Object.keys(stored).filter((key) => sessionStorage.getItem(key));

  beforeEach(() => {
    sessionStorage.clear();
    for (const [key, text] of Object.entries(stored)) sessionStorage.setItem(key, text);
    const fab_photo = { name: "full.png", bytes: Uint8Array.of(1, 2, 3) };
    const rows = {
      account: [{ accountid: kite.id, name: "Kite" }],
      processstage: [{ processstageid: STAGE }],
      fab_job: [{ fab_jobid: JOB, fab_photo, iscustomizable: true, primaryentity: "contact", stageid: STAGE }],
    };
    org = createDataverse({ url: "https://released.example", metadata: cachedTables, rows });
    api = createClient({ url: org.url, fetch: org.fetch });
  });
  afterEach(() => sessionStorage.clear());

  it("serves what it holds without a request", async () => {
    await api.create("fab_job", { fab_name: "A", fab_size: 2, fab_accountid: kite });
    await api.create("fab_job", { fab_accountid: new EntityReference("accounts", kite.id) });
    const rows = await api.list("fab_job", { select: ["fab_name", "fab_accountid"], where: { fab_size: 2 } });
    expect(rows).toEqual([jasmine.objectContaining({ fab_name: "A", fab_accountid: kite })]);
    await expectAsync(transaction(api, [{ type: "create", table: "fab_reading", data: {} }])).toBeRejectedWithError(
      /elastic/,
    );
    expect(metadataRequests()).toEqual([]);
  });

  const needs = {
    async "a managed property"() {
      expect((await api.count("fab_job", { where: { iscustomizable: true } })).count).toBe(1);
    },
    async "a table's name in FetchXML"() {
      const filter = await resolveFetchFilter(api, "fab_job", { primaryentity: "contact" });
      expect(await fetchXml(api, `<fetch><entity name="fab_job">${filter}</entity></fetch>`)).toHaveSize(1);
    },
    async "a stageid"() {
      expect((await api.get("fab_job", JOB, { select: ["stageid"] })).stageid["id"]).toBe(STAGE);
    },
    async "a read-only lookup"() {
      await api.update("fab_job", JOB, { fab_size: 3, createdby: org.user, modifiedby: null });
      expect(org.requests.at(-1).body).toEqual({ fab_size: 3 });
    },
    async "every column"() {
      const row = await api.get("fab_job", JOB);
      await api.update("fab_job", JOB, row);
      expect(row.stageid["id"]).toBe(STAGE);
      expect((await downloadFile(api, { entityType: "fab_job", id: JOB }, "fab_photo")).name).toBe("full.png");
    },
  };
  for (const [need, check] of Object.entries(needs)) {
    it(`is replaced for ${need}, which it cannot tell`, async () => {
      await check();
      expect(releasedKeys()).toEqual(Object.keys(stored).filter((key) => !key.endsWith("table fab_job")));
    });
  }

  it("makes room when storage is full, and leaves other scripts' entries", async () => {
    sessionStorage.setItem("other", "kept");
    const { setItem } = Storage.prototype;
    spyOn(Storage.prototype, "setItem").and.callFake((key, text) => {
      if (releasedKeys().length > 0) throw new Error("full");
      setItem.call(sessionStorage, key, text);
    });
    await api.list("processstage");
    expect(Object.keys(sessionStorage).sort()).toEqual([jasmine.stringMatching(/table processstage$/), "other"]);
  });
});
