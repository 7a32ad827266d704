import { fetchXml, fetchXmlPages, getFormatted } from "xrm-formwright";
import { failureOf, guid, ito, kite, north, oneil, setUp, surnames } from "../../support/organisation.js";

describe("a row", () => {
  const values = {
    lastname: "Kim",
    fax: null,
    donotemail: false,
    numberofchildren: 0,
    parentcustomerid: kite,
    fab_depotid: null,
    birthdate: new Date(2031, 2, 9),
    fab_checkin: new Date(2031, 2, 9, 14, 5),
    lastonholdtime: new Date("2031-03-09T14:05:00Z"),
    fab_shown: null,
    fab_tags: [1, 3],
  };

  it("holds what was selected, as it was written", async () => {
    const { api } = setUp();
    const { id } = await api.create("contact", values);
    expect(await api.get("contact", id, { select: Object.keys(values) })).toEqual({ contactid: id, ...values });
    expect(await api.get("contact", id)).toEqual(jasmine.objectContaining(values));
  });

  it("can be written back whole", async () => {
    const { api } = setUp();
    const { id } = await api.create("contact", values);
    const row = await api.get("contact", id, { expand: { parentcustomerid: { table: "account" } } });
    await api.update("contact", id, { ...row, lastname: "Lee" });
    expect(await api.get("contact", id)).toEqual(jasmine.objectContaining({ ...values, lastname: "Lee" }));
  });

  it("has its formatted values at hand", async () => {
    const row = await setUp().api.get("contact", ito.id);
    expect(["gendercode", "parentcustomerid", "fax"].map((name) => getFormatted(row, name))).toEqual([
      "Female",
      "Kite",
      undefined,
    ]);
    expect(() => getFormatted({ ...row }, "gendercode")).toThrowError(/A copy has no formatted values/);
  });

  it("has an expanded lookup that is still a Lookup, and expanded collections", async () => {
    const { api } = setUp();
    const row = await api.get("contact", ito.id, {
      select: [],
      expand: {
        parentcustomerid: { table: "account", select: ["accountnumber"] },
        fab_depotid: { select: [] },
        contact_contacts: {
          select: ["fab_depotid"],
          where: { lastname: { in: ["O'Neil", "a;b)"] } },
          orderBy: "lastname",
          top: 5,
        },
      },
    });
    expect(row).toEqual({
      contactid: ito.id,
      parentcustomerid: { ...kite, accountid: kite.id, accountnumber: "K-7" },
      fab_depotid: null,
      contact_contacts: [{ contactid: oneil.id, fab_depotid: north }],
    });
  });

  it("keeps a lookup to another table than the expanded one", async () => {
    const row = await setUp().api.get("contact", oneil.id, { expand: { parentcustomerid: { table: "account" } } });
    expect(row.parentcustomerid).toEqual(ito);
  });
});

describe("list", () => {
  it("refuses a select that is no array", async () => {
    await expectAsync(setUp().api.list("contact", { select: "fax" })).toBeRejectedWithError(/select takes an array/);
  });

  const names = (rows) => rows.map((row) => row.lastname);
  const seven = () => setUp({ rows: { contact: surnames(7), account: [], fab_depot: [] } });

  it("joins every page, in order", async () => {
    const { api, sent } = seven();
    const rows = await api.list("contact", { orderBy: ["fab_depotid", "lastname desc"], pageSize: 3 });
    expect(names(rows)).toEqual(names(surnames(7)).reverse());
    expect(sent().length).toBe(3);
  });

  for (const [top, pageSize, length, requests] of [
    [2, undefined, 2, 1],
    [4, 3, 4, 2],
    [3, 3, 3, 1],
    [6000, undefined, 7, 1],
    [0, 3, 0, 0],
  ]) {
    it(`stops at top ${top} with page size ${pageSize}`, async () => {
      const { api, sent } = seven();
      expect((await api.list("contact", { top, pageSize })).length).toBe(length);
      expect(sent().length).toBe(requests);
    });
  }

  it("streams a page only when it is asked for", async () => {
    const { api, sent } = seven();
    for await (const page of api.pages("contact", { pageSize: 3 })) {
      expect(page.length).toBe(3);
      break;
    }
    expect(sent().length).toBe(1);
  });

  it("rejects when a later page fails", async () => {
    const { api, org } = seven();
    org.failNext({ status: 500 }, "skiptoken");
    expect((await failureOf(api.list("contact", { pageSize: 3 }))).status).toBe(500);
  });

  it("completes the collections that a nested expand pages, and repeats no row of a plain one", async () => {
    const contact = surnames(5).map((row) => ({ ...row, parentcustomerid: kite }));
    const { api } = setUp({ rows: { contact, account: [{ accountid: kite.id }], fab_depot: [] } });
    for (const expansion of [{ expand: { fab_depotid: {} } }, {}]) {
      const [row] = await api.list("account", { expand: { account_contacts: expansion }, pageSize: 2 });
      expect(names(row.account_contacts).sort()).toEqual(names(contact));
    }
  });

  it("sends an over-long URL in a batch by itself", async () => {
    const { api, last } = setUp();
    const contactid = { in: [ito.id, ...Array.from({ length: 900 }, (_, index) => guid(5000 + index))] };
    const rows = await api.list("contact", { select: ["parentcustomerid"], where: { contactid } });
    expect(rows).toEqual([{ contactid: ito.id, parentcustomerid: kite }]);
    expect(last().parts.map((part) => part.method)).toEqual(["GET"]);
  });

  it("refuses a wrong select, order, top or page size", async () => {
    const { api, sent } = setUp();
    const options = [
      { select: ["lastnam"] },
      { orderBy: "lastname&x" },
      { top: -1 },
      { pageSize: 0 },
      { expand: { fax: {} } },
    ];
    for (const option of options) await expectAsync(api.list("contact", option)).toBeRejected();
    expect(sent()).toEqual([]);
  });
});

describe("count", () => {
  it("says when it has hit the service's cap", async () => {
    const { api } = setUp({ rows: { contact: surnames(5001), account: [], fab_depot: [] } });
    expect(await api.count("contact", { where: { lastname: { startsWith: "N10" } } })).toEqual({
      count: 100,
      capped: false,
    });
    expect(await api.count("contact")).toEqual({ count: 5000, capped: true });
  });
});

describe("fetchXml", () => {
  it("reads 7 rows with count 3 in three requests, by cookie", async () => {
    const { api, sent, lastPath } = setUp({ rows: { contact: surnames(7), account: [], fab_depot: [] } });
    const xml = `<!-- <fetch top="1"> --><fetch count='3'><entity name="contact"><attribute name="lastname"/><order attribute="lastname"/></entity></fetch>`;
    const sizes = [];
    for await (const page of fetchXmlPages(api, xml)) sizes.push(page.length);
    expect([sizes, sent().length]).toEqual([[3, 3, 1], 3]);
    expect(lastPath()).toContain('page="3" paging-cookie="&lt;cookie');
  });

  it("converts own, aliased and linked columns, and has null for those left out", async () => {
    const rows = await fetchXml(
      setUp().api,
      `<fetch><entity name="contact">
        <attribute name="fab_depotid"/><attribute name="birthdate"/><attribute name="parentcustomerid" alias="parent"/>
        <link-entity name="fab_depot" from="fab_depotid" to="fab_depotid" alias="d">
          <attribute name="fab_accountid"/><attribute name="createdon"/><attribute name="modifiedon" alias="changed"/>
        </link-entity>
      </entity></fetch>`,
    );
    const [date, rest] = [jasmine.any(Date), { fab_depotid: north, birthdate: null, parent: ito }];
    expect(rows).toEqual([
      jasmine.objectContaining({ ...rest, "d.fab_accountid": kite, "d.createdon": date, changed: date }),
    ]);
  });

  it("refuses text that is no query", async () => {
    await expectAsync(fetchXml(setUp().api, "<filter/>")).toBeRejectedWithError(/no <entity>/);
  });
});

describe("identical reads in flight", () => {
  async function held() {
    const context = setUp();
    await context.api.get("contact", oneil.id);
    context.org.requests.length = 0;
    return {
      ...context,
      hold: context.org.hold("GET"),
      read: (options) => context.api.get("contact", ito.id, options),
    };
  }

  it("share a request, and no objects", async () => {
    const { read, hold, sent } = await held();
    const both = Promise.all([read(), read()]);
    await hold.arrived;
    hold.release();
    const [first, second] = await both;
    expect(sent().length).toBe(1);
    expect(first).toEqual(second);
    expect(first.parentcustomerid).not.toBe(second.parentcustomerid);
  });

  it("are not shared across a write, nor between users", async () => {
    const { api, org, read, hold, sent } = await held();
    const before = read();
    await hold.arrived;
    await read({ impersonate: org.user });
    await api.update("contact", ito.id, { fax: "new" });
    expect((await read()).fax).toBe("new");
    hold.release();
    await before;
    expect(sent().length).toBe(4);
  });

  it("go on when one caller aborts", async () => {
    const { read, hold } = await held();
    const controller = new AbortController();
    const [first, second] = [read({ signal: controller.signal }), read()];
    await hold.arrived;
    controller.abort();
    expect((await failureOf(first)).name).toBe("AbortError");
    hold.release();
    expect((await second).lastname).toBe("Ito");
  });

  it("are aborted when every caller has, and not joined afterwards", async () => {
    const { read, hold, sent } = await held();
    const controller = new AbortController();
    const first = failureOf(read({ signal: controller.signal }));
    await hold.arrived;
    controller.abort();
    expect((await read()).lastname).toBe("Ito");
    await first;
    expect(sent().map((request) => request.status)).toEqual([undefined, 200]);
  });
});
