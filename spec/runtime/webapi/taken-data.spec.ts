import {
  associate,
  bulk,
  callAction,
  EntityReference,
  resolveFetchFilter,
  transaction,
  uploadFile,
} from "xrm-formwright";
import { ito, kite, lark, north, oneil, setUp, south } from "../../support/organisation.js";

const LETTERS = ["a", "b", "c"];

describe("an object that is reused while metadata loads", () => {
  const create = (data) => ({ type: "create", table: "account", data });
  const inLoop = (write) => {
    const data = { name: "" };
    return Promise.all(LETTERS.map((name) => write(Object.assign(data, { name }))));
  };
  function* reusing() {
    const operation = create({});
    for (const name of LETTERS) {
      operation.data["name"] = name;
      yield operation;
    }
  }
  const writers = {
    create: (api) => inLoop((data) => api.create("account", data)),
    upsert: (api) => inLoop((data) => api.upsert("account", { accountnumber: data.name }, data)),
    "a transaction's function": (api) =>
      transaction(api, (changes) => inLoop((data) => changes.create("account", data))),
    "a transaction's list": (api) => inLoop((data) => transaction(api, [create(data)])),
    "a transaction's generator": (api) => transaction(api, reusing()),
    "bulk's list": (api) => inLoop((data) => bulk(api, [create(data)])),
    "bulk's generator": (api) => bulk(api, reusing()),
    "an action": (api) =>
      inLoop((data) => callAction(api, "fab_Add", { Row: Object.assign(data, { entityType: "account" }) })),
  };
  for (const [name, write] of Object.entries(writers)) {
    it(`is written as it was handed to ${name}`, async () => {
      const actions = { fab_Add: (call) => void call.create("account", { name: call.parameters.Row.name }) };
      const { api, org } = setUp({ org: { actions } });
      await write(api);
      expect(
        org
          .rows("account")
          .slice(2)
          .map((row) => row.name)
          .sort(),
      ).toEqual(LETTERS);
    });
  }

  it("keeps its dates, lists, references and key", async () => {
    const { api, stored } = setUp();
    const [birthdate, fab_tags, key] = [new Date(2031, 2, 9), [1], { emailaddress1: "ito@example.org" }];
    const fab_depotid = new EntityReference("fab_depotset", north.id);
    const saved = api.update("contact", key, { birthdate, fab_tags, fab_depotid });
    birthdate.setFullYear(1999);
    fab_tags.push(2);
    fab_depotid.id = south.id;
    key.emailaddress1 = "";
    await saved;
    expect(stored(ito)).toEqual(
      jasmine.objectContaining({ birthdate: "2031-03-09", fab_tags: [1], fab_depotid: north }),
    );
  });

  it("keeps the rows of a link and of a file", async () => {
    const { api, stored } = setUp();
    const [row, bytes] = [{ ...ito }, Uint8Array.of(1)];
    const saved = [
      associate(api, lark, "account_contacts", row),
      uploadFile(api, row, "fab_contract", { name: "a", bytes }),
    ];
    row.id = oneil.id;
    bytes[0] = 2;
    await Promise.all(saved);
    expect([stored(ito).parentcustomerid, stored(ito).fab_contract.bytes]).toEqual([lark, Uint8Array.of(1)]);
  });

  it("keeps the conditions of a query", async () => {
    const { api } = setUp();
    const where = { name: "Kite" };
    const reads = [
      api.list("account", { select: [], where }),
      api.count("account", { where }),
      resolveFetchFilter(api, "account", where),
    ];
    where.name = "Nobody";
    expect(await Promise.all(reads)).toEqual([
      [{ accountid: kite.id }],
      { count: 1, capped: false },
      jasmine.stringContaining("Kite"),
    ]);
  });

  it("is reported by bulk as it was, when it fails", async () => {
    const { api, org } = setUp();
    org.failWhen(({ inBatch }) => (inBatch ? { status: 400 } : undefined));
    expect((await bulk(api, reusing())).failed.map(({ operation }) => operation.data["name"])).toEqual(LETTERS);
  });

  it("can be a lookup whose id is a getter", async () => {
    class Row {
      #id = kite.id;
      entityType = "account";
      get id() {
        return this.#id;
      }
    }
    const { api, stored } = setUp();
    await api.update("contact", oneil.id, { parentcustomerid: new Row() });
    expect(stored(oneil).parentcustomerid).toEqual(kite);
  });
});
