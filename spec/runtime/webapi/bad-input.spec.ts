import {
  associate,
  bulk,
  callAction,
  createClient,
  deleteFile,
  downloadFile,
  fetchXml,
  prepareForOData,
  request,
  toFetchFilter,
  transaction,
  uploadFile,
} from "xrm-formwright";
import { readDefinition } from "../../../src/runtime/schema/read-definition.js";
import { failureOf, ito, kite, metadata, setUp } from "../../support/organisation.js";

async function expectRefused(calls, message) {
  const { api, sent } = setUp();
  for (const call of calls) {
    const error = await failureOf((async () => call(api))());
    expect(error.message).withContext(String(call)).toMatch(message);
  }
  expect(sent()).toEqual([]);
}

describe("options that a call would ignore", () => {
  for (const wrong of [
    "?$filter=name eq 'Kite'",
    ["name"],
    { filter: "x" },
    { name: "Kite" },
    { top: 1, $filter: "x" },
    { top: 1, wehre: {} },
    { top: 1, orderby: "name" },
  ]) {
    it(`are refused with the right form: ${JSON.stringify(wrong)}`, () =>
      expectRefused(
        [
          (api) => api.list("account", wrong),
          (api) => api.pages("account", wrong).next(),
          (api) => api.count("account", wrong),
          (api) => api.get("account", kite.id, wrong),
          (api) => api.list("account", { expand: { account_contacts: wrong } }),
        ],
        /A query looks like \{ select/,
      ));
  }

  it("are refused by the other calls", () =>
    expectRefused(
      [
        (api) => api.get("account", kite.id, { select: [], where: { name: "Lark" } }),
        (api) => api.delete("account", kite.id, { where: { name: "Lark" } }),
        (api) => api.update("account", kite.id, {}, { eTag: 'W/"1"' }),
        (api) => fetchXml(api, '<fetch><entity name="account"/></fetch>', { top: 1 }),
        (api) => bulk(api, [], { batchSize: 5 }),
        (api) => callAction(api, "fab_Close", {}, { boundto: kite }),
        (api) => callAction(api, "fab_Close", {}, Object(kite)),
        (api) => associate(api, kite, "account_contacts", ito, Object(ito)),
        (api) => associate(api, kite, "account_contacts", ito, Object({ etag: 'W/"1"' })),
        (api) => transaction(api, [], Object({ etag: 'W/"1"' })),
        (api) => uploadFile(api, ito, "fab_contract", new File(["x"], "a"), Object({ etag: 'W/"1"' })),
      ],
      /is not an option here/,
    ));

  it("are checked by createClient and request too", () =>
    expectRefused(
      [
        () => createClient("https://other.example"),
        () => createClient(Object({ URL: "https://other.example" })),
        (api) => request(api, Object({ path: "accounts", $filter: "name eq 'Kite'" })),
        (api) => request(api, Object({ path: "accounts", Method: "POST" })),
      ],
      /must be an object|is not an option here/,
    ));

  it("do not include the caller's own keys beside valid ones", async () => {
    const { api } = setUp();
    expect((await api.list("account", { top: 1, label: "First", filter: undefined })).length).toBe(1);
    expect((await api.count("account", { select: ["name"], orderBy: "name" })).count).toBe(2);
  });
});

describe("a write in a batch", () => {
  const link = { table: "account", id: kite.id, collection: "account_contacts", related: ito };
  for (const [wrong, message] of [
    [{ type: "delete", table: "account", id: kite.id, eTag: 'W/"1"' }, /"eTag" would be ignored/],
    [{ type: "update", table: "account", id: kite.id, data: {}, ifMatch: 'W/"1"' }, /"ifMatch" would be ignored/],
    [{ type: "associate", ...link, etag: 'W/"1"' }, /"etag" would be ignored/],
    [{ type: "Associate", ...link }, /"Associate" is not a type of operation/],
  ]) {
    it(`is not sent as another one: ${String(message)}`, async () => {
      const { api, sent } = setUp();
      await expectAsync(transaction(api, [Object(wrong)])).toBeRejectedWithError(Object(message));
      expect((await bulk(api, [Object(wrong)])).failed[0].error.message).toMatch(Object(message));
      expect(sent()).toEqual([]);
    });
  }

  it("keeps the caller's own keys, whatever they are called", async () => {
    const write = { type: "update", table: "account", id: kite.id, data: {}, collection: "Spring", order: 1 };
    expect((await bulk(setUp().api, [Object(write)])).done).toBe(1);
  });

  it("is no source for bulk", () => expectRefused([(api) => bulk(api, Object(link))], /bulk takes an array/));
});

describe("a value of the wrong type", () => {
  it("is refused where JSON would make it null", () =>
    expectRefused(
      [NaN, Infinity, new Date(NaN)].map((value) => () => prepareForOData({ rows: [{ value }] })),
      /rows\[0\].value cannot take/,
    ));

  it("is refused where an empty array would match the empty rows", () =>
    expectRefused(
      ["lastname", "gendercode", "birthdate"].map((name) => (api) => api.list("contact", { where: { [name]: [] } })),
      /cannot be compared with \[\]/,
    ));

  it("is refused as a user to impersonate", () =>
    expectRefused([(api) => api.delete("account", kite.id, { impersonate: ito.id })], /impersonate takes \{ id \}/));

  for (const [column, value] of [
    ["numberofchildren", "12.50"],
    ["gendercode", "1"],
    ["donotemail", "true"],
    ["fax", 5],
    ["birthdate", 5],
    ["fab_tags", 1],
  ]) {
    it(`is refused with the column's name: ${column}`, () =>
      expectRefused(
        [
          (api) => api.create("contact", { [column]: value }),
          (api) => api.create("account", { primarycontactid: { [column]: value } }),
          (api) => callAction(api, "fab_Add", { Row: { entityType: "contact", [column]: value } }),
        ],
        `contact.${column} cannot take`,
      ));
  }
});

describe("nesting without end", () => {
  const nest = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, {});
  const cycle = (wrap) => {
    const object = {};
    return Object.assign(object, wrap(object));
  };
  for (const [name, build] of Object.entries({ "a cycle": cycle, "20,000 levels": (wrap) => nest(20_000, wrap) })) {
    it(`is a clear error: ${name}`, () =>
      expectRefused(
        [
          (api) => api.list("contact", { where: build((inner) => ({ not: inner })) }),
          (api) => api.list("contact", { where: build((inner) => ({ contact_contacts: { some: inner } })) }),
          (api) =>
            api.list(
              "contact",
              build((inner) => ({ expand: { contact_contacts: inner } })),
            ),
          (api) =>
            api.create(
              "contact",
              build((inner) => ({ contact_contacts: [inner] })),
            ),
          (api) =>
            callAction(
              api,
              "fab_Set",
              build((inner) => ({ Next: inner })),
            ),
          () => toFetchFilter(build((inner) => ({ or: [inner] }))),
          () => prepareForOData(build((inner) => ({ next: inner }))),
        ],
        /contains itself/,
      ));
  }

  it("is a clear error in the body of a raw request", () => {
    class Endless {
      get next() {
        return new Endless();
      }
    }
    const bodies = [new Endless(), nest(20_000, (inner) => ({ next: inner }))];
    return expectRefused(
      bodies.map((body) => (api) => request(api, { method: "POST", path: "fab_Go", body })),
      /The body contains itself/,
    );
  });

  it("leaves room for a where that a loop has built", async () => {
    const where = nest(400, (soFar, _, index) => (index ? { or: [soFar, { fax: `${index}` }] } : { lastname: "Ito" }));
    expect((await setUp().api.count("contact", { where })).count).toBe(1);
  });
});

describe("the file functions", () => {
  it("store the bytes of an array, a buffer, a view and a blob", async () => {
    const { api } = setUp();
    const expected = Uint8Array.of(1, 2, 3);
    for (const bytes of [[1, 2, 3], expected.buffer, Uint8Array.of(0, 1, 2, 3).subarray(1), new Blob([expected])]) {
      await uploadFile(api, ito, "fab_contract", { name: "a", bytes });
      expect((await downloadFile(api, ito, "fab_contract")).bytes).toEqual(expected);
    }
  });

  it("refuse other content", () =>
    expectRefused(
      [null, "text", ...["AQID", [256], ["1"], { 0: 1 }, 3].map((bytes) => ({ name: "a", bytes }))].map(
        (file) => (api) => uploadFile(api, ito, "fab_contract", file),
      ),
      /takes a File/,
    ));

  it("refuse a column that holds no file", () =>
    expectRefused(
      [
        (api) => deleteFile(api, ito, "lastname"),
        (api) => downloadFile(api, ito, "birthdate"),
        (api) => uploadFile(api, ito, "fax", new File(["x"], "a")),
      ],
      /is not a file or image column/,
    ));

  it("know an image in code that was generated with it as text", async () => {
    const contact = readDefinition(metadata[1]);
    const { api } = setUp({ schema: { contact: { ...contact, columns: { ...contact.columns, fab_photo: "text" } } } });
    await uploadFile(api, ito, "fab_photo", new File(["x"], "a.png"));
    expect((await downloadFile(api, ito, "fab_photo")).name).toBe("a.png");
    await expectAsync(deleteFile(api, ito, "lastname")).toBeRejectedWithError(/not a file or image column/);
  });
});

describe("a value that is too deep, where none is expected", () => {
  const deep = Array.from({ length: 20_000 }).reduce((inner) => [inner], []);

  it("is refused in wire form", () =>
    expectRefused([(api) => api.create("contact", { "fab_DepotId@odata.bind": deep })], /more than 100 levels/));

  it("is refused as a column's name", async () => {
    await expectRefused([(api) => api.list("account", { select: deep })], /select takes an array of columns/);
    const orders = [deep, { name: "desc" }].map((orderBy) => (api) => api.list("account", { orderBy }));
    await expectRefused(orders, /orderBy takes text/);
  });

  it("is refused in a seed", () =>
    expect(() => setUp({ rows: { account: [{ name: deep }] } })).toThrowError(/name takes text, not/));
});
