import { createDataverse, defineTable } from "../../../src/testing/index.js";
import { account, contact, id, metadata, rows, sampleOrg } from "./sample-org.js";

describe("createDataverse, setting up", () => {
  it("gives each organisation a URL of its own, since clients cache metadata by URL", () => {
    expect(createDataverse({ metadata: [] }).url).not.toBe(createDataverse({ metadata: [] }).url);
  });

  it("takes seeds as a form gives them", () => {
    const { row } = sampleOrg({
      rows: {
        email: [{ activityid: id(51), to: [contact(11), "kim@example.org"] }],
        contact: [{ contactid: `{${id(11).toUpperCase()}}`, lastname: "Ito", parentcustomerid: [account(1)] }],
        account: [
          {
            accountid: id(1),
            fab_visited: new Date(Date.UTC(2031, 2, 9, 23)),
            fab_founded: new Date(2031, 2, 9, 23),
            createdon: "2020-01-01",
            creditonhold: false,
            revenue: 0,
          },
        ],
      },
    });
    expect(row("email", 51).to).toEqual([{ ...contact(11), name: "Ito" }, "kim@example.org"]);
    expect(row("contact", 11).parentcustomerid).toEqual(account(1));
    expect(row("account", 1)).toEqual(
      jasmine.objectContaining({
        fab_visited: "2031-03-09T23:00:00Z",
        fab_founded: "2031-03-09",
        createdon: "2020-01-01T00:00:00Z",
        revenue: 0,
      }),
    );
  });

  it("keeps the name of a lookup whose table is not in the metadata", () => {
    const parentcustomerid = { ...account(1), name: "Kite" };
    const org = createDataverse({ metadata: [metadata[1]], rows: { contact: [{ parentcustomerid }] } });
    expect(org.rows("contact")[0].parentcustomerid).toEqual(parentcustomerid);
  });

  it("makes the user a member of their teams, and seeds links by their intersect table", async () => {
    const links = [{ accountid: id(1), fab_depotid: id(21) }];
    const { org, values } = sampleOrg({ user: { teams: [id(31)] }, rows: { ...rows, fab_account_depot: links } });
    expect(await values(`systemusers(${org.user.id})/teammembership_association`, "teamid")).toEqual([id(31)]);
    expect(await values(`accounts(${id(1)})/fab_account_depot`, "fab_name")).toEqual(["North"]);
  });

  it("shares nothing with its seeds, its copies or another organisation", async () => {
    const [first, second] = [sampleOrg(), sampleOrg()];
    first.row("account", 1).fab_colours.push(9);
    await first.send("DELETE", `accounts(${id(2)})`);
    expect(first.row("account", 1).fab_colours).toEqual([3, 7]);
    expect([second.org.rows("account").length, rows.account.length]).toEqual([3, 3]);
  });

  it("can be seeded with another organisation's rows", async () => {
    const first = sampleOrg({ now: "2031-03-09" });
    await first.send("POST", "accounts", { name: "Made" });
    const copied = Object.fromEntries(
      ["account", "contact", "systemuser"].map((table) => [table, first.org.rows(table)]),
    );
    const second = sampleOrg({ rows: copied });
    expect((await second.send("POST", "accounts", {})).status).toBe(204);
    expect(second.org.rows("account")[3]).toEqual({ ...copied.account[3], versionnumber: jasmine.any(Number) });
  });

  for (const [options, message] of [
    [{ metadata: undefined }, /needs \{ metadata \}/],
    [{ metadata: [{ value: [] }] }, /metadata\[0\] lacks LogicalName/],
    [{ metadata: [metadata[0], metadata[0]] }, /account twice/],
    [{ seed: {} }, /no option "seed"\. It has: metadata, rows/],
    [{ assume: { nullBind: true } }, /clears, ignored, refused/],
    [{ url: "https://org.example/api/data/v9.2" }, /the organisation's/],
    [{ user: { id: "me" } }, /user\.id takes a GUID/],
    [{ now: "soon" }, /now takes a Date/],
    [{ rows: { accounts: [] } }, /no table "accounts"\. It has: account, /],
    [{ rows: { account: [{}, { nmae: "x" }] } }, /rows\.account\[1\]: account has no column "nmae"\. It has: .*name/],
    [{ rows: { account: [{ revenue: "5" }] } }, /revenue takes a number, not "5"/],
    [{ rows: { account: [{ primarycontactid: account(1) }] } }, /points at contact, not at account/],
    [{ rows: { account: [{ primarycontactid: contact(9) }] } }, /not among the rows/],
    [{ rows: { account: [{ accountnumber: "a" }, { accountnumber: "A" }] } }, /\[1\]: Entity Key number violated/],
    [{ actions: { fab_Close: { boundTo: "accounts", handler() {} } } }, /no table "accounts"/],
  ]) {
    it(`throws ${message}`, () => expect(() => createDataverse({ metadata, ...options })).toThrowError(message));
  }

  for (const [name, spec, message] of [
    ["Account", {}, /lower case/],
    ["account", { colums: {} }, /no option "colums"/],
    ["account", { columns: { fax: "string" } }, /fax needs one of these types: text/],
    ["account", { columns: { fab_x: { type: "lookup" } } }, /needs a target/],
    ["account", { columns: { fax: { type: "text", schemaname: "Fax" } } }, /fax has no option "schemaname"/],
    ["account", { columns: { fax: { type: "text", max: 5 } } }, /no option "max". It has: .*maxLength/],
    ["account", { columns: { fax: { type: "text", maxLength: "5" } } }, /maxLength "5". It must be of type number/],
    ["account", { columns: { due: { type: "date", behavior: "dateonly" } } }, /must be one of UserLocal, DateOnly/],
    ["account", { ownership: "organisation" }, /must be one of user, organization/],
    ["account", { manyToMany: { fab_links: { table: "contact" } } }, /fab_links has no option "table"/],
    ["account", { keys: { key: ["fax"] } }, /names fax/],
  ]) {
    it(`defineTable throws ${message}`, () => expect(() => defineTable(name, spec)).toThrowError(message));
  }
});
