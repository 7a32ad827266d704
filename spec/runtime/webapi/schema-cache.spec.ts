import { createClient, EntityReference } from "xrm-formwright";
import { createDataverse, defineTable } from "xrm-formwright/testing";
import { readDefinition } from "../../../src/runtime/schema/read-definition.js";
import { useFakeClock } from "../../support/clock.js";
import { ito, kite, metadata, north, sales, setUp } from "../../support/organisation.js";

describe("the schema", () => {
  const clock = useFakeClock();
  const nextForm = (org) => createClient({ url: org.url, fetch: org.fetch });
  const keysOf = (org) => Object.keys(sessionStorage).filter((key) => key.includes(org.url));
  beforeEach(() => sessionStorage.clear());

  it("costs one round trip for a table and the targets that a call names", async () => {
    const { api } = setUp({ org: { latency: 100 } });
    const data = {
      ownerid: sales,
      parentcustomerid: [kite],
      fab_depotid: new EntityReference("fab_depotset", north.id),
    };
    await clock.finish(api.create("contact", data));
    expect(clock.now()).toBe(200);
  });

  it("is asked for with a select on every part", async () => {
    const { api, metadataRequests } = setUp();
    await api.create("contact", { parentcustomerid: kite });
    const urls = metadataRequests().map((request) => request.url);
    expect(urls.filter((url) => !url.includes("?$select="))).toEqual([]);
    expect(urls.join()).not.toMatch(/(Attributes|Relationships)(,|$)/);
  });

  it("is shared by concurrent calls, and by the next form", async () => {
    const { api, org, metadataRequests } = setUp();
    await Promise.all([api.list("contact"), api.count("contact"), api.create("contact", { parentcustomerid: kite })]);
    expect(metadataRequests().length).toBe(4);
    await nextForm(org).create("contact", { parentcustomerid: kite });
    expect(metadataRequests().length).toBe(4);
  });

  it("is kept apart for each organisation", async () => {
    await setUp().api.list("contact");
    const other = setUp();
    await other.api.list("contact");
    expect(other.metadataRequests().length).toBe(3);
  });

  it("costs nothing when it is given", async () => {
    const contact = { ...readDefinition(metadata[1]), sets: { account: "accounts", team: "teams" } };
    const { api, metadataRequests } = setUp({ schema: { contact } });
    await api.create("contact", { ownerid: sales, parentcustomerid: new EntityReference("accounts", kite.id) });
    await expectAsync(api.list("contact", { select: ["lastnam"] })).toBeRejectedWithError(/Nearest: lastname/);
    await expectAsync(api.list("contacts")).toBeRejectedWithError(/schema has no table "contacts". Nearest: contact/);
    expect(metadataRequests()).toEqual([]);
  });

  const damage = {
    "not JSON": () => "{",
    null: () => "null",
    "of another shape": () => '{"name":"contact","set":"contacts","id":"contactid","format":1}',
    "of another version": (text) => text.replace('"format":1', '"format":2'),
  };
  for (const [name, change] of Object.entries(damage)) {
    it(`ignores a stored entry that is ${name}`, async () => {
      const { api, org, metadataRequests } = setUp();
      await api.list("contact");
      for (const key of keysOf(org)) sessionStorage.setItem(key, change(sessionStorage.getItem(key)));
      expect((await nextForm(org).get("contact", ito.id)).lastname).toBe("Ito");
      expect(metadataRequests().length).toBe(6);
    });
  }

  it("does without storage that is full or forbidden", async () => {
    spyOn(Storage.prototype, "setItem").and.throwError("full");
    spyOn(Storage.prototype, "getItem").and.throwError("forbidden");
    const { api, metadataRequests } = setUp();
    await api.list("contact");
    await api.list("contact");
    expect(metadataRequests().length).toBe(3);
  });

  it("does not remember a failed load", async () => {
    const { api, org } = setUp();
    org.failNext({ status: 500 }, "EntityDefinitions");
    await expectAsync(api.list("contact")).toBeRejected();
    expect((await api.list("contact")).length).toBe(2);
  });

  it("is refreshed once for a name that it lacks", async () => {
    const version = (columns) =>
      createDataverse({ url: "https://grows.example", metadata: [defineTable("fab_bin", { columns })] });
    await nextForm(version({})).list("fab_bin");
    const org = version({ fab_size: "integer" });
    const api = nextForm(org);
    await api.create("fab_bin", { fab_size: 1 });
    expect(org.requests.length).toBe(4);
    for (let call = 0; call < 2; call++) {
      await expectAsync(api.create("fab_bin", { fab_sise: 1 })).toBeRejectedWithError(/Nearest: fab_size/);
    }
    expect(org.requests.length).toBe(7);
  });

  it("is not refreshed when it has just been loaded", async () => {
    const { api, metadataRequests } = setUp();
    await expectAsync(api.list("contact", { select: ["x"] })).toBeRejected();
    expect(metadataRequests().length).toBe(3);
  });

  it("names the nearest tables to an unknown one", async () => {
    const { api, sent } = setUp();
    for (const name of ["contacts", "Contact", "contact')/x?"]) {
      await expectAsync(api.list(name)).toBeRejectedWithError(/^There is no table .* Nearest: contact/);
    }
    expect(sent()).toEqual([]);
  });
});
