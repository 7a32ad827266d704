import {
  bulk,
  createClient,
  downloadFile,
  fetchXml,
  resolveFetchFilter,
  toFetchFilter,
  transaction,
  uploadFile,
} from "xrm-formwright";
import { createDataverse, defineTable } from "xrm-formwright/testing";
import { failureOf, guid, ito, kite, oneil, sales, setUp } from "../../support/organisation.js";

function open(metadata, rows = {}) {
  const org = createDataverse({ metadata, rows });
  return { org, api: createClient({ url: org.url, fetch: org.fetch }) };
}

async function expectInBothDialects(api, table, where, count) {
  expect((await api.list(table, { where })).length).toBe(count);
  const filter = await resolveFetchFilter(api, table, where);
  expect((await fetchXml(api, `<fetch><entity name="${table}">${filter}</entity></fetch>`)).length).toBe(count);
}

describe("a row that is read and written back", () => {
  const writers = {
    update: (api, table, id, data) => api.update(table, id, data),
    transaction: (api, table, id, data) => transaction(api, [{ type: "upsert", table, id, data }]),
    bulk: async (api, table, id, data) => expect((await bulk(api, [{ type: "update", table, id, data }])).done).toBe(1),
  };
  for (const [name, write] of Object.entries(writers)) {
    it(`keeps a party's address and the full image, by ${name}`, async () => {
      const { api, org } = setUp();
      const to = [{ ...ito, address: "home@example.org" }];
      const { id } = await api.create("email", { to });
      const email = await api.get("email", id, { select: ["to", "cc"] });
      expect(email.to).toEqual(to);
      await write(api, "email", id, { ...email, cc: [oneil] });
      expect(await api.get("email", id, { select: ["to", "cc"] })).toEqual({ activityid: id, to, cc: [oneil] });

      await uploadFile(api, ito, "fab_photo", new File(["full"], "ito.png"));
      await write(api, "contact", ito.id, structuredClone(await api.get("contact", ito.id)));
      expect((await downloadFile(api, ito, "fab_photo")).name).toBe("ito.png");
      await write(api, "contact", ito.id, { fab_photo: btoa("new") });
      expect(org.rows("contact")[0].fab_photo.bytes.length).toBe(3);
    });
  }

  it("leaves out a read-only lookup, which may have no relationship", async () => {
    const contact = defineTable("contact", {
      columns: { accountid: { type: "lookup", target: "account", readOnly: true } },
    });
    const { api, org } = open([{ ...contact, ManyToOneRelationships: [] }], {
      contact: [{ contactid: ito.id, accountid: kite }],
    });
    const row = await api.get("contact", ito.id, { select: ["accountid", "createdby"] });
    await api.update("contact", ito.id, row);
    expect([row.accountid, org.requests.at(-1).body]).toEqual([kite, { contactid: ito.id }]);
  });

  it("keeps a stageid that the Web API spells as a lookup", async () => {
    const related = defineTable("fab_job", { columns: { stageid: { type: "lookup", target: "processstage" } } });
    const { Attributes } = defineTable("fab_job", { columns: { stageid: "guid" } });
    const { api, org } = open([{ ...related, Attributes }, defineTable("processstage")], {
      processstage: [{ processstageid: guid(7) }],
      fab_job: [{ stageid: guid(7) }],
    });
    const [row] = await api.list("fab_job", { select: ["stageid"], where: { stageid: guid(7) } });
    expect(org.requests.at(-1).url).toContain("$select=_stageid_value");
    await api.update("fab_job", row.fab_jobid, row);
    await api.create("fab_job", { stageid: guid(7) });
    expect(org.rows("fab_job").map(({ stageid }) => stageid["id"])).toEqual([guid(7), guid(7)]);
  });

  it("keeps a lookup whose targets and relationship disagree", async () => {
    const job = (target) => defineTable("fab_job", { columns: { fab_userid: { type: "lookup", target } } });
    const metadata = [{ ...job("systemuser"), Attributes: job("account").Attributes }, defineTable("account")];
    const { api, org } = open(metadata, {
      account: [{ accountid: kite.id }],
      fab_job: [{ fab_jobid: guid(7), fab_userid: kite }],
    });
    await api.update("fab_job", guid(7), await api.get("fab_job", guid(7)));
    await api.create("fab_job", { fab_userid: org.user });
    expect(org.rows("fab_job").map(({ fab_userid }) => fab_userid["id"])).toEqual([kite.id, org.user.id]);
  });

  it("can be an expanded lookup", async () => {
    const { api, stored } = setUp();
    const { parentcustomerid: account } = await api.get("contact", ito.id, {
      expand: { parentcustomerid: { table: "account" } },
    });
    await api.update("account", account.id, { ...account, name: "Wren" });
    expect(stored(kite).name).toBe("Wren");
  });
});

describe("the partners of a custom activity", () => {
  it("stop neither reading nor writing, and survive a write of another list", async () => {
    const visit = defineTable("fab_visit", { activity: true, columns: { to: "partylist", partners: "partylist" } });
    const org = createDataverse({ metadata: [visit], assume: { partiesReplaceAllRoles: true } });
    const api = createClient({ url: org.url, fetch: org.fetch });
    const fab_visit_activity_parties = [{ participationtypemask: 12, addressused: "p@example.org" }];
    const { id } = await api.create("fab_visit", { partners: [], fab_visit_activity_parties });
    const read = () => api.get("fab_visit", id, { select: ["to", "partners"] });
    await api.update("fab_visit", id, { ...(await read()), to: ["a@example.org"] });
    await api.update("fab_visit", id, { to: ["b@example.org"] });
    expect(await read()).toEqual({ activityid: id, to: ["b@example.org"], partners: ["p@example.org"] });
    await expectAsync(api.create("fab_visit", { partners: [org.user] })).toBeRejectedWithError(/no documented role/);
  });
});

describe("the owner's columns", () => {
  it("are reached through owninguser and owningteam", async () => {
    const { api, org } = setUp();
    await api.update("contact", ito.id, { ownerid: sales });
    await expectInBothDialects(api, "contact", { ownerid: { table: "team", where: { name: "Sales" } } }, 1);
    await expectInBothDialects(
      api,
      "contact",
      { not: { ownerid: { table: "systemuser", where: { lastname: "User" } } } },
      1,
    );
    const rows = await api.list("contact", {
      orderBy: "lastname",
      expand: { ownerid: { table: "systemuser", select: ["lastname"] } },
    });
    expect(rows.map((row) => row.ownerid)).toEqual([
      sales,
      { ...org.user, systemuserid: org.user.id, lastname: "User" },
    ]);
    const expand = { ownerid: { table: "team", select: [] }, owningteam: {} };
    await expectAsync(api.list("contact", { expand })).toBeRejectedWithError(/owningteam is expanded twice/);
  });
});

describe("a column that holds a table's name", () => {
  const note = defineTable("fab_note", { columns: { fab_about: "entityname" } });
  const rows = { fab_note: ["contact", "fab_note", "fab_note"].map((fab_about) => ({ fab_about })) };

  it("is compared by name in OData, and by type code in FetchXML", async () => {
    const { api } = open([{ ...note, ObjectTypeCode: 10042 }], rows);
    await expectInBothDialects(api, "fab_note", { fab_about: "contact" }, 1);
    await expectInBothDialects(api, "fab_note", { fab_about: { notIn: ["account", "fab_note"] } }, 1);
    expect(await resolveFetchFilter(api, "fab_note", { fab_about: "fab_note" })).toContain('value="10042"');
    await expectAsync(resolveFetchFilter(api, "fab_note", { fab_about: "nothing" })).toBeRejectedWithError(
      /no table "nothing"/,
    );
  });

  it("has the standard codes without metadata", () => {
    expect(toFetchFilter({ objecttypecode: "contact" })).toContain('value="2"');
    expect(toFetchFilter({ activitytypecode: 10042 })).toContain('value="10042"');
    expect(() => toFetchFilter({ objecttypecode: "fab_note" })).toThrowError(
      /Give that number, or use resolveFetchFilter/,
    );
  });
});

describe("a managed property", () => {
  it("is compared and ordered by its value, and can be written back", async () => {
    const table = defineTable("webresource");
    const managed = { LogicalName: "iscustomizable", AttributeType: "ManagedProperty" };
    const rows = { webresource: [true, false, true].map((iscustomizable) => ({ iscustomizable })) };
    const { api, org } = open([{ ...table, Attributes: [...table.Attributes, managed] }], rows);
    await expectInBothDialects(api, "webresource", { iscustomizable: true }, 2);
    await expectInBothDialects(api, "webresource", { iscustomizable: { ne: true } }, 1);
    const [first, second] = await api.list("webresource", { orderBy: "iscustomizable" });
    await api.update("webresource", first.webresourceid, first);
    await api.update("webresource", second.webresourceid, { iscustomizable: false });
    expect(org.rows("webresource").map((row) => row.iscustomizable)).toEqual([false, false, true]);
    expect((await org.fetch(`${org.url}/api/data/v9.2/webresources?$filter=iscustomizable eq true`)).status).toBe(400);
  });
});

describe("an elastic table", () => {
  const reading = defineTable("fab_reading", { elastic: true });
  const create = { type: "create", table: "fab_reading", data: { partitionid: "m-7 (O'Neil)" } };

  it("gives the id of a new row", async () => {
    const { api, org } = open([reading]);
    const rows = [await api.create(create.table, create.data)];
    await bulk(api, [create], { assignIds: false, onOutcome: (outcome) => rows.push(outcome["row"]) });
    expect(rows.map(({ id }) => id)).toEqual(org.rows("fab_reading").map((row) => row.fab_readingid));
    const key = { fab_readingid: rows[0].id, ...create.data };
    expect(await api.update("fab_reading", key, { fab_name: "x" })).toEqual(rows[0]);
  });

  it("is refused in a transaction, known by its type or by its columns", async () => {
    const Attributes = reading.Attributes.filter(({ LogicalName }) => LogicalName !== "ttlinseconds");
    for (const table of [
      { ...reading, Attributes },
      { ...reading, TableType: undefined },
    ]) {
      const { api, org } = open([table]);
      await expectAsync(transaction(api, [create, create])).toBeRejectedWithError(/elastic table.*Use bulk/);
      expect(org.rows("fab_reading")).toEqual([]);
    }
  });

  it("is refused in a transaction that reaches it through another table", async () => {
    const { api, org } = open([
      defineTable("fab_meter", { columns: { fab_lastid: { type: "lookup", target: "fab_reading" } } }),
      defineTable("fab_reading", {
        elastic: true,
        columns: { fab_meterid: { type: "lookup", target: "fab_meter", collection: "readings" } },
      }),
    ]);
    const [meter, row] = [await api.create("fab_meter", {}), await api.create("fab_reading", {})];
    const before = org.rows("fab_reading");
    for (const write of [
      (changes) => changes.create("fab_meter", { readings: [{}] }),
      (changes) => changes.create("fab_meter", { readings: [row] }),
      (changes) => changes.create("fab_meter", { "readings@odata.bind": [`/fab_readings(${row.id})`] }),
      (changes) => changes.create("fab_meter", { fab_lastid: {} }),
      (changes) => changes.associate(meter, "readings", row),
      (changes) => changes.disassociate(meter, "readings", row),
    ]) {
      await expectAsync(transaction(api, write)).toBeRejectedWithError(/fab_reading is an elastic table/);
    }
    await transaction(api, (changes) => changes.update("fab_meter", meter.id, { fab_lastid: row }));
    expect(org.rows("fab_reading")).toEqual(before);
  });
});

describe("text that a URL cannot carry", () => {
  it("is escaped in a list, and found by a query as a key", async () => {
    const { api, lastPath } = setUp();
    const { id } = await api.create("account", { name: "O'N [1", accountnumber: "K#7" });
    expect(await api.list("account", { select: [], where: { name: { in: ["O'N [1"] } } })).toEqual([{ accountid: id }]);
    expect(lastPath()).toContain(String.raw`["O\u0027N \u005b1"]`);
    await api.get("account", { accountnumber: "K#7" }, { select: [] });
    expect(lastPath()).toBe(`accounts(${id})?$select=accountid`);
  });
});

describe("a collection inside an expansion of one row", () => {
  it("is read through the table's URL", async () => {
    const { api } = setUp({ org: { assume: { rowUrlFillsNestedCollections: false } } });
    const expand = { primarycontactid: { select: [], expand: { contact_contacts: { select: [] } } } };
    for (const id of [kite.id, { accountnumber: "K-7" }]) {
      const { primarycontactid } = await api.get("account", id, { select: [], expand });
      expect(primarycontactid.contact_contacts).toEqual([{ contactid: oneil.id }]);
    }
    const error = await failureOf(api.get("account", guid(9), { expand }));
    expect([error.status, error.code]).toEqual([404, "0x80040217"]);
  });
});
