import { setDisabled } from "xrm-formwright";
import { createDataverse, defineTable } from "xrm-formwright/testing";
import { useFakeClock } from "../../../support/clock.js";
import { ash, createPlaces, dunwich, north, savedVisit, south } from "../../../support/places.js";
import { openUnder, SETUPS } from "./setups.js";

const TOWN = { control: "fab_townid", tiers: [{ fab_stateid: "fab_stateid" }] };
const WAYS_TO_DISABLE = {
  "the platform's setDisabled": (form, column, disabled) => form.control(column).setDisabled(disabled),
  "the library's setDisabled": (form, column, disabled) => setDisabled(form.formContext, column, disabled),
};

for (const setup of SETUPS) describe(`filterLookup ${setup.name}, beside other scripts,`, () => specsUnder(setup));

function specsUnder(setup) {
  async function open(options, formOptions, before = () => {}) {
    const visit = openUnder(setup, formOptions);
    before(visit.form);
    await visit.form.load(() => void visit.filter({ ...TOWN, ...options }));
    return visit;
  }

  for (const [way, disable] of Object.entries(WAYS_TO_DISABLE)) {
    for (const order of ["before", "after"]) {
      it(`empties a child that a handler ${order} it disables by ${way}`, async () => {
        const listen = (form) => form.attribute("fab_stateid").addOnChange(() => disable(form, "fab_townid", true));
        const { form, nameIn, isLocked } = await open(
          {},
          { id: savedVisit.id },
          order === "before" ? listen : undefined,
        );
        if (order === "after") listen(form);
        await form.change("fab_stateid", null);
        expect([nameIn(), isLocked()]).toEqual([null, true]);
      });
    }

    it(`keeps ${way} from the OnChange of autoSelect`, async () => {
      const { form, nameIn, isLocked } = await open({ autoSelect: true });
      form.attribute("fab_townid").addOnChange(() => disable(form, "fab_townid", true));
      await form.change("fab_stateid", south);
      expect([nameIn(), isLocked()]).toEqual(["Dunwich", true]);
    });
  }

  it("keeps a prefilled child when OnChange is fired on its unchanged parent", async () => {
    const { form, nameIn } = await open({}, { values: { fab_townid: dunwich } });
    form.attribute("fab_stateid").fireOnChange();
    await form.settled();
    expect(nameIn()).toBe("Dunwich");
  });

  it("filters a target that setEntityTypes has taken off the control", async () => {
    const options = { control: "fab_customerid", table: "account", tiers: [{ name: "fab_name" }] };
    const narrow = (form) => form.control("fab_customerid").setEntityTypes(["contact"]);
    const { form, offered, messages } = await open(options, { values: { fab_name: "Kite" } }, narrow);
    form.control("fab_customerid").setEntityTypes(["account"]);
    expect([await offered("fab_customerid"), messages()]).toEqual([["Kite"], []]);
  });

  it("offers no rows for a control character, and takes other text as text", async () => {
    const { form, api, offered, messages } = await open({ tiers: [{ fab_name: "fab_name" }], autoSelect: true });
    await form.change("fab_name", "Ash\u0001by");
    expect([await offered(), messages()]).toEqual([[], []]);
    for (const name of [`R&D <1> "50%" #2+3`, "a%20b", "Ås = 'x'?"]) {
      await api.create("fab_town", { fab_name: name });
      await form.change("fab_name", name);
      expect([await offered(), form.attribute("fab_townid").getValue()?.[0].name]).toEqual([[name], name]);
    }
  });

  it("removes each filter's own rows from a party list", async () => {
    const org = createPlaces();
    const rowsOf = (entityType) => org.rows(entityType).map((row) => ({ entityType, id: row[`${entityType}id`] }));
    const [[kite, lark], [ito]] = [rowsOf("account"), rowsOf("contact")];
    const to = { name: "to", type: "partylist", targets: ["account", "contact"] };
    const values = { subject: "Ito", to: [kite, lark, ito] };
    const { form, filter } = openUnder(setup, { org, table: "email", columns: ["subject", to], values });
    await form.load(() => {
      filter({ control: "to", table: "account", tiers: [{ name: "subject" }] });
      filter({ control: "to", table: "contact", tiers: [{ lastname: "subject" }] });
    });
    await form.change("subject", "Lark");
    expect(
      form
        .attribute("to")
        .getValue()
        .map(({ id }) => id.slice(1, -1).toLowerCase()),
    ).toEqual([lark.id]);
  });

  it("offers no rows during a run from a virtual table, which has no createdon", async () => {
    const stock = defineTable("fab_stock");
    stock.Attributes = stock.Attributes.filter(({ LogicalName }) => !/^(createdon|stat(e|us)code)$/.test(LogicalName));
    const order = defineTable("fab_order", { columns: { fab_stockid: { type: "lookup", target: "fab_stock" } } });
    const org = createDataverse({ metadata: [stock, order], rows: { fab_stock: [{ fab_name: "Nails" }] } });
    const { form, filter, offered } = openUnder(setup, {
      org,
      table: "fab_order",
      columns: ["fab_name", "fab_stockid"],
    });
    await form.load(() => void filter({ control: "fab_stockid", tiers: [{ fab_name: "fab_name" }], autoSelect: true }));
    const hold = org.hold("fab_stocks");
    await form.change("fab_name", "Nails");
    expect(await offered("fab_stockid")).toEqual([]);
    hold.release();
    await form.settled();
    expect(await offered("fab_stockid")).toEqual(["Nails"]);
  });

  it("takes the name of a custom table in a column that holds one", async () => {
    const rule = defineTable("fab_rule", { columns: { fab_table: "entityname" } });
    const order = defineTable("fab_order", { columns: { fab_ruleid: { type: "lookup", target: "fab_rule" } } });
    const rows = { fab_rule: ["fab_order", "fab_rule"].map((name) => ({ fab_name: name, fab_table: name })) };
    const org = createDataverse({ metadata: [rule, order], rows });
    const { form, filter, offered, messages } = openUnder(setup, { org, table: "fab_order", columns: ["fab_ruleid"] });
    await form.load(() => void filter({ control: "fab_ruleid", where: { fab_table: "fab_order" } }));
    expect([await offered("fab_ruleid"), messages()]).toEqual([["fab_order"], []]);
  });

  it("filters a process flow's control that appears with a later stage", async () => {
    const stages = [
      { name: "Plan", steps: ["fab_name"] },
      { name: "Travel", steps: ["fab_townid"] },
    ];
    const formOptions = {
      id: savedVisit.id,
      flows: [{ name: "Visit", stages }],
      assume: { flowControlsByStage: true },
    };
    const { form, offered } = await open({}, formOptions);
    await form.change("fab_stateid", south);
    await form.selectStage("Travel");
    expect(await offered("header_process_fab_townid")).toEqual(["Dunwich"]);
  });

  it("piles up nothing over repeated OnLoads", async () => {
    const { form, org, queries, nameIn } = await open(
      {},
      { id: savedVisit.id, assume: { mergeDuplicateHandlers: false } },
    );
    for (let count = 0; count < 3; count++) await form.load();
    org.requests.length = 0;
    await form.change("fab_stateid", south);
    expect([queries().length, form.preSearch("fab_townid").length, nameIn()]).toEqual([1, 1, null]);
  });
}

describe("filterLookup without a client", () => {
  const clock = useFakeClock();
  const [, online, offline] = SETUPS;

  it("is usable one round trip after the form has loaded", async () => {
    const { org, filter, nameIn } = openUnder(online, { values: { fab_stateid: north, fab_countyid: ash } });
    org.latency = 100;
    const tiers = [{ fab_countyid: "fab_countyid" }, { fab_stateid: "fab_stateid" }];
    await clock.finish(filter({ ...TOWN, tiers, where: { fab_founded: { ne: null } }, autoSelect: true }).settled());
    expect([clock.now(), nameIn()]).toEqual([100, "Ashby"]);
  });

  it("says to pass api for a condition on related rows", async () => {
    const { filter, messages } = openUnder(online, { values: { fab_stateid: north } });
    await filter({ ...TOWN, where: { or: [{ fab_countyid: { where: { fab_name: "Ash" } } }] } }).settled();
    expect(messages()).toEqual([jasmine.stringMatching(/fab_countyid: .*related rows.*Pass api/)]);
  });

  it("asks the offline store for a list of texts, though that has no `in` for them", async () => {
    const { filter, offered, nameIn } = openUnder(offline, { values: { fab_stateid: north } });
    await filter({ ...TOWN, where: { fab_name: { in: ["Ashby", "Dunwich"] } }, autoSelect: true }).settled();
    expect([await offered(), nameIn()]).toEqual([["Ashby"], "Ashby"]);
  });

  for (const [network, expected] of [
    [true, ["Dunwich", []]],
    [false, [null, [jasmine.stringContaining("offline")]]],
  ]) {
    it(`asks the server about a table outside the offline profile, with network: ${network}`, async () => {
      const options = { values: { fab_stateid: south }, offline: { tables: ["fab_visit"], network } };
      const { filter, nameIn, messages } = openUnder(offline, options);
      await filter({ ...TOWN, autoSelect: true }).settled();
      expect([nameIn(), messages()]).toEqual(expected);
    });
  }
});
