import { ALL_ANNOTATIONS, account, contact, id, sampleOrg } from "./sample-org.js";

describe("createDataverse, writing", () => {
  let org, root, send, get, row;
  beforeEach(() => ({ org, root, send, get, row } = sampleOrg({ now: "2031-03-09T10:20:30.900Z" })));

  it("creates a row with the platform's own values", async () => {
    const { status, headers } = await send("POST", "contacts", { firstname: "Kim", lastname: "Lee" });
    const created = org.rows("contact").at(-1);
    expect(status).toBe(204);
    expect(headers.get("OData-EntityId")).toBe(`${root}/contacts(${created.contactid})`);
    expect(created).toEqual(
      jasmine.objectContaining({
        fullname: "Kim Lee",
        ownerid: org.user,
        statecode: 0,
        statuscode: 1,
        createdon: "2031-03-09T10:20:30Z",
        jobtitle: null,
      }),
    );
  });

  it("returns the row, and no id header, when asked", async () => {
    const prefer = { Prefer: "return=representation" };
    const created = await send("POST", "accounts?$select=name", { accountid: id(5), name: "New" }, prefer);
    expect([created.status, created.headers.get("OData-EntityId")]).toEqual([201, null]);
    expect(created.json).toEqual({
      "@odata.context": `${root}/$metadata#accounts(name)/$entity`,
      "@odata.etag": jasmine.stringMatching(/^W\/"\d+"$/),
      name: "New",
      accountid: id(5),
    });
    expect((await send("PATCH", `accounts(${id(5)})`, { fax: "1" }, prefer)).status).toBe(200);
    expect((await send("PATCH", `accounts(${id(6)})`, { fax: "1" }, prefer)).status).toBe(201);
  });

  it("keeps preconditions", async () => {
    const path = `accounts(${id(1)})`;
    const etag = (await get(path)).json["@odata.etag"];
    expect((await get(path, { "If-None-Match": etag })).status).toBe(304);
    expect((await get(path, { "If-None-Match": etag, ...ALL_ANNOTATIONS })).status).toBe(200);
    expect((await send("PATCH", path, { fax: "5" }, { "If-Match": etag, "If-None-Match": "null" })).status).toBe(204);
    expect((await send("PATCH", path, { fax: "6" }, { "If-Match": etag })).outcome).toBe("412 0x80060882");
    expect((await send("DELETE", path, undefined, { "If-Match": etag })).outcome).toBe("412 0x80060882");
    expect((await send("PATCH", path, {}, { "If-None-Match": "*" })).outcome).toBe("412 0x80040237");
    expect((await send("PATCH", `accounts(${id(9)})`, {}, { "If-Match": "*" })).outcome).toBe("404 0x80040217");
    expect(row("account", 1).fax).toBe("5");
  });

  it("upserts by alternate key, and repeats the key in the header", async () => {
    const { headers } = await send("PATCH", "accounts(accountnumber='O''N 1')", { name: "Keyed" });
    expect(headers.get("OData-EntityId")).toBe(`${root}/accounts(accountnumber='O''N%201')`);
    await send("PATCH", "accounts(accountnumber='o''n 1')", { fax: "7", accountnumber: "ignored" });
    expect(org.rows("account").slice(3)).toEqual([
      jasmine.objectContaining({ accountnumber: "O'N 1", name: "Keyed", fax: "7" }),
    ]);
    await send("PATCH", `fab_bins(fab_row=4,_fab_depotid_value=${id(21)})`, {});
    expect(org.rows("fab_bin")).toEqual([
      jasmine.objectContaining({ fab_row: 4, fab_depotid: { entityType: "fab_depot", id: id(21), name: "North" } }),
    ]);
  });

  for (const url of [
    `/accounts(${id(1)})`,
    `accounts(${id(1).toUpperCase()})`,
    `https://org.example/api/data/v9.1/accounts(${id(1)})`,
    "/accounts(accountnumber='K-7')",
  ]) {
    it(`binds to ${url}`, async () => {
      await send("PATCH", `contacts(${id(13)})`, { "parentcustomerid_account@odata.bind": url });
      expect(row("contact", 13).parentcustomerid).toEqual({ ...account(1), name: "Kite" });
    });
  }

  it("binds an owner to a team", async () => {
    ({ send, row } = sampleOrg({ user: { teams: [id(31)] } }));
    await send("PATCH", `contacts(${id(11)})`, { "ownerid@odata.bind": `/teams(${id(31)})` });
    const { ownerid, owningteam, owninguser } = row("contact", 11);
    expect([ownerid.entityType, owningteam.id, owninguser]).toEqual(["team", id(31), null]);
  });

  it("clears a lookup through either of its navigation properties", async () => {
    await send("PATCH", `contacts(${id(11)})`, { parentcustomerid_contact: null });
    await send("DELETE", `contacts(${id(12)})/parentcustomerid_account/$ref`);
    expect([row("contact", 11).parentcustomerid, row("contact", 12).parentcustomerid]).toEqual([null, null]);
  });

  for (const [nullBind, status, isKept] of [
    ["clears", 204, false],
    ["ignored", 204, true],
    ["refused", 400, true],
  ]) {
    it(`treats a null bind as assumed: ${nullBind}`, async () => {
      ({ send, row } = sampleOrg({ assume: { nullBind } }));
      expect((await send("PATCH", `accounts(${id(1)})`, { "primarycontactid@odata.bind": null })).status).toBe(status);
      expect(row("account", 1).primarycontactid !== null).toBe(isKept);
    });
  }

  it("inserts deeply", async () => {
    await send("POST", "accounts", {
      accountid: id(5),
      primarycontactid: { lastname: "Head" },
      contact_customer_accounts: [{ lastname: "Hand" }],
      "fab_account_depot@odata.bind": [`/fab_depots(${id(21)})`],
    });
    expect(row("account", 5).primarycontactid.name).toBe("Head");
    expect(org.rows("contact").at(-1).parentcustomerid).toEqual(account(5));
    expect((await get(`fab_depots(${id(21)})/fab_account_depot/$ref`)).json.value).toEqual([
      { "@odata.id": `${root}/accounts(${id(5)})` },
    ]);
  });

  it("adds to and removes from a collection with $ref", async () => {
    const path = `accounts(${id(3)})/contact_customer_accounts`;
    for (const number of [11, 12, 13])
      await send("POST", `${path}/$ref`, { "@odata.id": `${root}/contacts(${id(number)})` });
    expect((await get(`${path}/$count`)).text).toBe("3");
    await send("DELETE", `${path}(${id(11)})/$ref`);
    await send("DELETE", `${path}/$ref?$id=${root}/contacts(${id(12)})`);
    expect(org.rows("contact").map(({ parentcustomerid }) => parentcustomerid?.id)).toEqual([
      undefined,
      undefined,
      id(3),
    ]);
  });

  it("writes and clears one property", async () => {
    const path = `accounts(${id(1)})/fax`;
    await send("PUT", path, { value: "42" });
    expect([(await get(path)).json.value, (await get(`${path}/$value`)).text]).toEqual(["42", "42"]);
    await send("DELETE", path);
    expect((await get(path)).status).toBe(204);
  });

  it("stores each type in its wire form", async () => {
    await send("PATCH", `accounts(${id(3)})`, {
      fab_colours: "9,3",
      fab_founded: "2031-03-09",
      fab_visited: "2031-03-09T23:30:00-02:00",
      revenue: 1.239,
      name: "",
    });
    expect((await get(`accounts(${id(3)})`)).json).toEqual(
      jasmine.objectContaining({
        fab_colours: "3,9",
        fab_founded: "2031-03-09",
        fab_visited: "2031-03-10T01:30:00Z",
        revenue: 1.24,
        name: null,
      }),
    );
  });

  it("rounds an amount by its decimal digits", async () => {
    for (const [revenue, stored] of [
      [1.005, 1.01],
      [-1.005, -1.01],
      [-1e-7, 0],
      [922337203685477, 922337203685477],
    ]) {
      await send("PATCH", `accounts(${id(1)})`, { revenue });
      expect(row("account", 1).revenue).toBe(stored);
    }
  });

  it("gives a state its default status", async () => {
    await send("PATCH", `accounts(${id(1)})`, { statecode: 1 });
    expect(row("account", 1).statuscode).toBe(2);
  });

  it("deletes as each relationship says", async () => {
    const bind = `/fab_depots(${id(21)})`;
    await send("POST", "fab_bins", { "fab_depotid@odata.bind": bind });
    await send("PATCH", `accounts(${id(1)})`, { "fab_DepotId@odata.bind": bind });
    expect((await send("DELETE", bind.slice(1))).outcome).toBe("405 0x80040227");
    expect(org.rows("fab_bin")).toHaveSize(1);
    await send("DELETE", `accounts(${id(1)})`);
    expect(row("contact", 11).parentcustomerid).toBeNull();
    await send("DELETE", bind.slice(1));
    expect(org.rows("fab_bin")).toEqual([]);
  });

  it("runs the bulk messages, all or nothing", async () => {
    const bulk = (message, ...targets) =>
      send("POST", `accounts/Microsoft.Dynamics.CRM.${message}Multiple`, {
        Targets: targets.map((target) => ({ "@odata.type": "Microsoft.Dynamics.CRM.account", ...target })),
      });
    expect((await bulk("Create", { accountid: id(5) }, { accountid: id(6) })).json.Ids).toEqual([id(5), id(6)]);
    await bulk("Upsert", { "@odata.id": "accounts(accountnumber='K-7')", fax: "8" }, { accountid: id(7) });
    expect((await bulk("Update", { accountid: id(1), fax: "9" }, { accountid: id(99) })).status).toBe(404);
    expect([row("account", 1).fax, org.rows("account").length]).toEqual(["8", 6]);
  });

  it("writes as the user who is impersonated", async () => {
    await send("POST", "systemusers", {
      systemuserid: id(41),
      lastname: "Other",
      azureactivedirectoryobjectid: id(42),
    });
    await send("POST", "accounts", { accountid: id(5) }, { CallerObjectId: id(42) });
    expect(row("account", 5).ownerid.name).toBe("Other");
    expect((await get("WhoAmI", { MSCRMCallerID: id(41) })).json.UserId).toBe(id(41));
  });

  describe("parties", () => {
    const to = (number) => ({ participationtypemask: 2, "partyid_contact@odata.bind": `/contacts(${id(number)})` });
    const create = () =>
      send("POST", "emails", {
        activityid: id(51),
        "regardingobjectid_account_email@odata.bind": `/accounts(${id(1)})`,
        email_activity_parties: [
          { participationtypemask: 1, "partyid_systemuser@odata.bind": `/systemusers(${org.user.id})` },
          to(11),
          { participationtypemask: 2, addressused: "kim@example.org" },
        ],
      });

    it("are read with the owner and the regarding row among them", async () => {
      await create();
      const { json } = await get(`emails(${id(51)})?$expand=email_activity_parties($select=participationtypemask)`);
      expect(json.email_activity_parties.map((party) => party.participationtypemask).sort()).toEqual([1, 2, 2, 8, 9]);
      expect(row("email", 51).to).toEqual([{ ...contact(11), name: "Aiko Ito" }, "kim@example.org"]);
    });

    for (const partiesReplaceAllRoles of [false, true]) {
      it(`are replaced, with partiesReplaceAllRoles ${partiesReplaceAllRoles}`, async () => {
        ({ send, row } = sampleOrg({ assume: { partiesReplaceAllRoles } }));
        await create();
        await send("PATCH", `emails(${id(51)})`, { email_activity_parties: [to(13)] });
        expect(row("email", 51).to).toEqual([{ ...contact(13), name: "Berg" }]);
        expect(row("email", 51).from).toHaveSize(partiesReplaceAllRoles ? 0 : 1);
      });
    }

    it("go with their activity", async () => {
      await create();
      await send("DELETE", `emails(${id(51)})`);
      expect(org.rows("activityparty")).toEqual([]);
    });

    it("have the inherited navigation names only if that is assumed", async () => {
      const body = { "regardingobjectid_account@odata.bind": `/accounts(${id(1)})` };
      expect((await send("POST", "emails", body)).status).toBe(204);
      expect(
        (await sampleOrg({ assume: { inheritedActivityNavigation: false } }).send("POST", "emails", body)).status,
      ).toBe(400);
    });
  });

  const one = `accounts(${id(1)})`;
  const REFUSALS = [
    [
      "a bind name in the wrong case",
      "PATCH",
      one,
      { "fab_depotid@odata.bind": `/fab_depots(${id(21)})` },
      "400 0x80048d19",
    ],
    [
      "a bind to a missing row",
      "POST",
      "accounts",
      { "primarycontactid@odata.bind": `/contacts(${id(99)})` },
      "404 0x80040217",
    ],
    ["a bind to the wrong table", "POST", "accounts", { "primarycontactid@odata.bind": one }, "400 0x80048d19"],
    [
      "a bind with a braced id",
      "POST",
      "accounts",
      { "primarycontactid@odata.bind": `/contacts({${id(11)}})` },
      "400 0x80060888",
    ],
    [
      "a bind to an unknown set",
      "POST",
      "accounts",
      { "primarycontactid@odata.bind": `/contact(${id(11)})` },
      "404 0x80060888",
    ],
    ["a misspelt bind", "PATCH", one, { "primarycontactid@odata.Bind": `/contacts(${id(12)})` }, "400 0x80048d19"],
    ["a time past the year 9999", "PATCH", one, { fab_visited: "9999-12-31T23:00:00-10:00" }, "400 0x80048d19"],
    ["a bind to owners", "POST", "accounts", { "ownerid@odata.bind": `/owners(${id(11)})` }, "404 0x80060888"],
    ["an unknown column", "PATCH", one, { fax: "5", nosuch: 1 }, "400 0x80048d19"],
    ["a column named like a member of Object", "PATCH", one, '{"__proto__":{},"constructor":1}', "400 0x80048d19"],
    ["a lookup's read-only property", "PATCH", one, { _primarycontactid_value: id(12) }, "400 0x80060888"],
    ["a party list as a column", "POST", "emails", { to: [] }, "400 0x80048d19"],
    ["a party on its own", "POST", "activityparties", {}, "400 0x80040800"],
    ["too long a text", "PATCH", one, { accountnumber: "x".repeat(21) }, "400 0x80044331"],
    ["a number as text", "PATCH", one, { revenue: "5" }, "400 0x80048d19"],
    ["a time in a date", "PATCH", one, { fab_founded: "2031-03-09T00:00:00Z" }, "400 0x80048d19"],
    ["an unknown choice", "PATCH", one, { industrycode: 5 }, "400 0x8004431A"],
    ["a status of another state", "PATCH", one, { statecode: 0, statuscode: 2 }, "400 0x80048408"],
    ["a duplicate key", "POST", "accounts", { accountnumber: "k-7" }, "412 0x80060892"],
    ["an id that is taken", "POST", "accounts", { accountid: id(1) }, "412 0x80040237"],
    [
      "a deep insert whose last row is wrong",
      "POST",
      "accounts",
      { contact_customer_accounts: [{}, { nosuch: 1 }] },
      "400 0x80048d19",
    ],
    ["a deep update", "PATCH", one, { primarycontactid: { lastname: "x" } }, "400 0x80060888"],
    ["a braced id", "DELETE", `accounts({${id(1)}})`, undefined, "400 0x80060888"],
    ["a key that is not configured", "PATCH", "accounts(fax='1')", {}, "400 0x80060888"],
    ["a key with a slash", "PATCH", "accounts(accountnumber='a%2Fb')", {}, "400 0x80060888"],
    ["an alias in a key", "PATCH", "accounts(accountnumber=@a)?@a='K-7'", {}, "400 0x80060888"],
    ["a key that no row has", "DELETE", "accounts(accountnumber='none')", undefined, "404 0x80060891"],
    [
      "a relative $ref",
      "PUT",
      `${one}/primarycontactid/$ref`,
      { "@odata.id": `contacts(${id(12)})` },
      "400 0x80060888",
    ],
    ["an unknown entity set", "POST", "account", {}, "404 0x80060888"],
    ["PUT on a row", "PUT", one, {}, "405 0x80060888"],
    ["patch in lower case", "patch", one, {}, "405 0x80060888"],
    ["broken JSON", "POST", "accounts", "{", "400 0x80048d19"],
  ];
  for (const [what, method, path, body, outcome] of REFUSALS) {
    it(`refuses ${what}, and changes nothing`, async () => {
      const snapshot = () => ["account", "contact", "email"].map((table) => org.rows(table));
      const before = snapshot();
      expect((await send(method, path, body)).outcome).toBe(outcome);
      expect(snapshot()).toEqual(before);
    });
  }
});
