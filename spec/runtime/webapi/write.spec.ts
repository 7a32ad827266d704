import {
  associate,
  callAction,
  DataverseError,
  disassociate,
  EntityReference,
  getEtag,
  prepareForOData,
} from "xrm-formwright";
import {
  braced,
  failureOf,
  guid,
  ito,
  kite,
  lark,
  north,
  oneil,
  sales,
  setUp,
  south,
} from "../../support/organisation.js";

describe("writing a lookup", () => {
  const depotBind = { "fab_DepotId@odata.bind": `/fab_depotset(${north.id})` };
  const cases = {
    "a Lookup, under the relationship's name": [{ fab_depotid: north }, depotBind],
    "the form's array": [{ fab_depotid: [{ ...north, id: braced(north.id) }] }, depotBind],
    "an EntityReference": [{ fab_depotid: new EntityReference("fab_depotset", north.id) }, depotBind],
    "a bare id, where there is one target": [{ fab_depotid: north.id }, depotBind],
    "a key in wire form": [depotBind, depotBind],
    "a reference under the navigation property": [
      { fab_DepotId: new EntityReference("fab_depotset", north.id) },
      depotBind,
    ],
    "an alternate key": [
      { parentcustomerid: { entityType: "account", id: { accountnumber: "K-7" } } },
      { "parentcustomerid_account@odata.bind": "/accounts(accountnumber='K-7')" },
    ],
    "an alternate key that a URL cannot carry": [
      { parentcustomerid: { entityType: "account", id: { accountnumber: "L/1" } } },
      { "parentcustomerid_account@odata.bind": `/accounts(${lark.id})` },
    ],
    "an owner and a customer": [
      { ownerid: sales, parentcustomerid: new EntityReference("contacts", ito.id) },
      { "ownerid@odata.bind": `/teams(${sales.id})`, "parentcustomerid_contact@odata.bind": `/contacts(${ito.id})` },
    ],
    "a multi-table lookup": [{ fab_itemid: north }, { "fab_Item_fab_depot@odata.bind": `/fab_depotset(${north.id})` }],
    null: [{ fab_depotid: null }, { fab_DepotId: null }],
    undefined: [{ fab_depotid: undefined, fax: undefined }, {}],
    "a row to insert": [{ fab_depotid: { fab_name: "East" } }, { fab_DepotId: { fab_name: "East" } }],
    "a row to insert into a customer": [
      { parentcustomerid: { entityType: "account", name: "Wren", primarycontactid: ito } },
      { parentcustomerid_account: { name: "Wren", "primarycontactid@odata.bind": `/contacts(${ito.id})` } },
    ],
    "a collection of rows to bind and to insert": [
      { contact_contacts: [ito, { lastname: "Kim" }] },
      { "contact_contacts@odata.bind": [`/contacts(${ito.id})`], contact_contacts: [{ lastname: "Kim" }] },
    ],
  };
  for (const [name, [data, body]] of Object.entries(cases)) {
    it(`takes ${name}`, async () => {
      const { api, last, stored } = setUp();
      const contact = await api.create("contact", data);
      expect(last().body).toEqual(body);
      expect(stored(contact)).toBeDefined();
    });
  }

  it("empties a customer whichever table it points at", async () => {
    const { api, stored } = setUp({ org: { assume: { nullBind: "refused" } } });
    for (const contact of [ito, oneil]) {
      await api.update("contact", contact.id, { parentcustomerid: null });
      expect(stored(contact).parentcustomerid).toBeNull();
    }
  });

  const cycle = { fab_name: "x" };
  cycle.fab_Staff = [{ fab_depotid: cycle }];
  const refusals = [
    [
      { parentcustomerid: north },
      /contact.parentcustomerid cannot point at "fab_depot". Its targets are account, contact/,
    ],
    [{ fab_depotid: new EntityReference("accounts", kite.id) }, /cannot point at "account"/],
    [{ parentcustomerid: kite.id }, /needs a table/],
    [{ fab_depotid: { ...north, id: undefined } }, /contact.fab_depotid: undefined is not a GUID/],
    [{ fab_depotid: { ...north, id: "$1" } }, /is not a GUID/],
    [{ fab_depotid: new EntityReference("fab_depotset", "7") }, /^contact.fab_depotid: .*not a GUID/],
    [{ fab_depotid: [north, south] }, /takes one row/],
    [{ fab_depotid: 7 }, /takes a row/],
    [{ fab_depotid: cycle }, /contains itself/],
    [{ _fab_depotid_value: north.id }, /no column "_fab_depotid_value". Nearest: fab_depotid/],
    [{ constructor: 1 }, /no column "constructor"/],
    [{ fab_contract: new Uint8Array(1) }, /is a file column. Use uploadFile/],
    [{ lastname: kite }, /contact.lastname cannot take/],
    [{ numberofchildren: NaN }, /cannot take NaN/],
    [{ birthdate: new Date("x") }, /contact.birthdate: the date is invalid/],
  ];
  for (const [data, message] of refusals) {
    it(`refuses ${message} before sending`, async () => {
      const { api, sent } = setUp();
      await expectAsync(api.create("contact", data)).toBeRejectedWithError(message);
      expect(sent()).toEqual([]);
    });
  }
});

describe("a promise that was not awaited, or a map", () => {
  for (const wrong of [Promise.resolve(ito), new Map([["lastname", "Ito"]])]) {
    it(`is refused wherever it would pass for an empty object: ${wrong}`, async () => {
      const { api, sent } = setUp();
      for (const call of [
        () => api.create("account", wrong),
        () => api.update("account", { accountnumber: "K-7" }, wrong),
        () => api.update("account", wrong, {}),
        () => api.create("account", { primarycontactid: wrong }),
        () => api.create("account", { account_contacts: [wrong] }),
        () => api.create("account", { name: wrong }),
        () => api.list("account", { where: wrong }),
        () => api.list("account", { where: { or: [wrong] } }),
        () => api.list("account", { where: { name: wrong } }),
        () => callAction(api, "fab_Set", { Target: wrong }),
        () => callAction(api, "fab_Set", wrong),
        async () => prepareForOData({ primarycontactid: wrong }),
        async () => prepareForOData(wrong),
      ]) {
        expect((await failureOf(call())).message)
          .withContext(String(call))
          .toContain(String(wrong));
      }
      expect(sent()).toEqual([]);
    });
  }
});

describe("writing values", () => {
  it("sends a date by its column's behaviour, not its format", async () => {
    const { api, last } = setUp();
    const date = new Date(2031, 2, 9, 23, 30);
    await api.create("contact", { birthdate: date, fab_checkin: date, fab_shown: date });
    expect(last().body).toEqual({
      birthdate: "2031-03-09",
      fab_checkin: "2031-03-09T23:30:00.000Z",
      fab_shown: date.toISOString(),
    });
  });

  it("sends a multi-select as text, and an empty one as null", async () => {
    const { api, sent } = setUp();
    await api.update("contact", ito.id, { fab_tags: [1, 3] });
    await api.update("contact", ito.id, { fab_tags: [] });
    expect(sent().map((request) => request.body)).toEqual([{ fab_tags: "1,3" }, { fab_tags: null }]);
  });

  it("sets state and status", async () => {
    const { api, stored } = setUp();
    await api.update("contact", ito.id, { statecode: 1, statuscode: 2 });
    expect(stored(ito)).toEqual(jasmine.objectContaining({ statecode: 1, statuscode: 2 }));
  });
});

describe("writing parties", () => {
  it("joins the lists into one collection", async () => {
    const { api, org, last } = setUp();
    await api.create("email", { from: [org.user], to: [ito, "kim@example.org"], regardingobjectid: kite });
    expect(last().body).toEqual({
      email_activity_parties: [
        { participationtypemask: 1, "partyid_systemuser@odata.bind": `/systemusers(${org.user.id})` },
        { participationtypemask: 2, "partyid_contact@odata.bind": `/contacts(${ito.id})` },
        { participationtypemask: 2, addressused: "kim@example.org" },
      ],
      "regardingobjectid_account_email@odata.bind": `/accounts(${kite.id})`,
    });
  });

  it("takes a chosen address, the form's unresolved address, and parties in wire form", async () => {
    const { api, last } = setUp();
    await api.create("email", {
      to: [
        { ...ito, address: "home@example.org" },
        { entityType: "unresolvedaddress", id: guid(0), name: "a@b.example" },
      ],
      email_activity_parties: [
        { participationtypemask: 3, partyid_contact: new EntityReference("contacts", oneil.id) },
      ],
    });
    expect(last().body.email_activity_parties).toEqual([
      {
        participationtypemask: 2,
        "partyid_contact@odata.bind": `/contacts(${ito.id})`,
        addressused: "home@example.org",
      },
      { participationtypemask: 2, addressused: "a@b.example" },
      { participationtypemask: 3, "partyid_contact@odata.bind": `/contacts(${oneil.id})` },
    ]);
  });

  it("refuses what cannot be a party", async () => {
    const { api } = setUp();
    await expectAsync(api.create("email", { to: [north] })).toBeRejectedWithError(
      /email.to cannot point at "fab_depot"/,
    );
    await expectAsync(api.create("email", { to: [ito.id] })).toBeRejectedWithError(/takes rows and e-mail addresses/);
  });
});

describe("create, update, upsert and delete", () => {
  it("never creates on update", async () => {
    const { api, org } = setUp();
    for (const id of [guid(9), { accountnumber: "none" }, { accountnumber: "no/ne" }]) {
      const error = await failureOf(api.update("account", id, { name: "x" }));
      expect([error instanceof DataverseError, error.status]).toEqual([true, 404]);
    }
    expect(org.rows("account").length).toBe(2);
  });

  for (const accountnumber of ["N-1", "O'N é #1,=(x)", "a/b", "a+b%&:*<>?\\", "x".repeat(99) + "é", "line\nbreak"]) {
    it(`upserts by the key ${JSON.stringify(accountnumber)} to the real id`, async () => {
      const { api, stored, org } = setUp();
      const created = await api.upsert("account", { accountnumber }, { name: "One" });
      expect(await api.upsert("account", { accountnumber }, { name: "Two" })).toEqual(created);
      expect(stored(created)).toEqual(jasmine.objectContaining({ accountnumber, name: "Two" }));
      expect((await api.get("account", { accountnumber })).accountid).toBe(created.id);
      await api.delete("account", { accountnumber });
      expect(org.rows("account").length).toBe(2);
    });
  }

  it("spells keys of several columns, and of a lookup", async () => {
    const { api, lastPath, last } = setUp();
    await api.update("fab_depot", { fab_row: 4, fab_code: "O'Neil" }, { fab_row: 4, fab_name: "N" });
    expect(lastPath()).toBe("fab_depotset(fab_row=4,fab_code='O''Neil')?$select=fab_depotid");
    expect(last().body).toEqual({ fab_name: "N" });
    expect((await api.get("fab_depot", { fab_accountid: kite })).fab_name).toBe("N");
  });

  it("changes a key's own column", async () => {
    const { api, stored } = setUp();
    await api.update("account", { accountnumber: "K-7" }, { accountnumber: "K-8" });
    expect(stored(kite).accountnumber).toBe("K-8");
  });

  it("refuses an id that would address the whole table or any row", async () => {
    const { api, sent } = setUp();
    for (const id of [
      undefined,
      null,
      "",
      {},
      { accountnumber: undefined },
      { accountnumber: null },
      { accountnumber: "" },
    ]) {
      await expectAsync(api.upsert("account", id, {})).toBeRejected();
      await expectAsync(api.delete("account", id)).toBeRejected();
      await expectAsync(api.get("account", id)).toBeRejected();
    }
    expect(sent()).toEqual([]);
  });

  it("fails on a stale etag", async () => {
    const { api, stored } = setUp();
    const etag = getEtag(await api.get("contact", ito.id));
    await api.update("contact", ito.id, { fax: "1" }, { etag });
    expect((await failureOf(api.update("contact", ito.id, { fax: "2" }, { etag }))).status).toBe(412);
    expect((await failureOf(api.delete("contact", ito.id, { etag }))).status).toBe(412);
    await expectAsync(api.delete("contact", ito.id, { etag: null })).toBeRejectedWithError(/is not an etag/);
    expect(stored(ito).fax).toBe("1");
  });

  it("returns the row when given a select", async () => {
    const { api, sent } = setUp();
    const row = await api.create("contact", { fab_depotid: north }, { select: ["fab_depotid", "statecode"] });
    expect(row).toEqual({ contactid: jasmine.any(String), fab_depotid: north, statecode: 0 });
    expect(await api.update("contact", ito.id, { fax: "1" }, { select: ["fax"] })).toEqual({
      contactid: ito.id,
      fax: "1",
    });
    expect(sent().length).toBe(2);
  });

  it("gives a refusal's status, code, message, method and URL", async () => {
    const { api, org } = setUp();
    const error = await failureOf(api.create("contact", { lastname: "x".repeat(201) }));
    const url = `${org.url}/api/data/v9.2/contacts`;
    expect({ ...error }).toEqual(
      jasmine.objectContaining({ status: 400, code: "0x80044331", method: "POST", url, outcomeUnknown: false }),
    );
    expect(error.message).toBe(`${error.reason} (400, POST ${url})`);
    expect(error.reason).toContain("exceeded the maximum allowed length");
  });
});

describe("associate and disassociate", () => {
  for (const [collection, related] of [
    ["fab_Clients", lark],
    ["fab_Staff", ito],
  ]) {
    it(`add to ${collection} and take out again`, async () => {
      const { api } = setUp();
      const size = async () =>
        (await api.get("fab_depot", south.id, { expand: { [collection]: {} } }))[collection].length;
      await associate(api, south, collection, related);
      expect(await size()).toBe(1);
      await disassociate(api, south, collection, related);
      expect(await size()).toBe(0);
    });
  }

  it("refuse a wrong relationship or table", async () => {
    const { api } = setUp();
    await expectAsync(associate(api, south, "fab_clients", lark)).toBeRejectedWithError(/Nearest: fab_Clients/);
    await expectAsync(associate(api, south, "fab_Clients", ito)).toBeRejectedWithError(/Its targets are account/);
  });
});
