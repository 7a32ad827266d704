import { applyRules, filterLookup, getLookup, setValue } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { guid } from "../../../support/organisation.js";

const rowsOf = (entityType, first) => [0, 1].map((index) => ({ entityType, id: guid(first + index) }));
const [hens, eggs] = [rowsOf("fab_hen", 1), rowsOf("fab_egg", 3)];
const lookupTo = (table) => ({ [`${table}id`]: { type: "lookup", target: table } });
const metadata = [
  defineTable("fab_hen", { columns: lookupTo("fab_egg") }),
  defineTable("fab_egg", { columns: lookupTo("fab_hen") }),
  defineTable("fab_farm", { columns: { ...lookupTo("fab_hen"), ...lookupTo("fab_egg") } }),
];
const CYCLE = /cycle: fab_eggid → fab_henid → fab_eggid$/;

const select = (formContext, control, by) =>
  filterLookup({ formContext, control, tiers: [{ [by]: by }], autoSelect: true });
const otherHen = (egg) => (egg ? hens[egg.id === eggs[0].id ? 1 : 0] : null);
const henByRule = (value) => (formContext) => applyRules({ formContext, columns: { fab_henid: { value } } });
const henByFilter = (formContext) => select(formContext, "fab_henid", "fab_eggid");

/** Each hen selects her own egg. `setHen` is the way back, by which an egg leads to the other hen unless they agree. */
async function openFarm(setHen, { agree = false } = {}) {
  const rows = {
    fab_hen: hens.map(({ id }, index) => ({ fab_henid: id, fab_eggid: eggs[agree ? index : 1 - index] })),
    fab_egg: eggs.map(({ id }, index) => ({ fab_eggid: id, fab_henid: hens[index] })),
  };
  const org = createDataverse({ metadata, rows });
  // Without an end, the spec would hang.
  org.failWhen(() => (org.requests.length > 100 ? { status: 403, message: "Endless" } : undefined));
  const form = createForm({ org, table: "fab_farm", columns: ["fab_henid", "fab_eggid"] });
  await form.load(() => {
    select(form.formContext, "fab_eggid", "fab_henid");
    setHen(form.formContext);
  });
  return { org, form };
}

describe("An autoSelect filter", () => {
  for (const [opponent, setHen] of Object.entries({
    "another filter": henByFilter,
    "a rule": henByRule(({ values }) => otherHen(values.fab_eggid)),
    "an async rule": henByRule(async ({ values }) => otherHen((await null) ?? values.fab_eggid)),
  })) {
    it(`that contradicts ${opponent} ends in an error, and stores nothing until that is put right`, async () => {
      const { org, form } = await openFarm(setHen);
      await form.change("fab_henid", hens[0]);
      expect(form.notifications).toEqual([
        jasmine.objectContaining({ level: "ERROR", message: jasmine.stringMatching(CYCLE) }),
      ]);
      await form.save();
      expect(org.rows("fab_farm")).toEqual([]);
      expect(form.notifications.at(-1).message).toMatch(/^Not saved.*cycle/);

      await form.change("fab_henid", null);
      await form.save();
      expect([org.rows("fab_farm").length, form.notifications]).toEqual([1, []]);
    });
  }

  it("that contradicts an OnChange handler ends in an error", async () => {
    const { form } = await openFarm((formContext) =>
      formContext.getAttribute("fab_eggid").addOnChange(() => {
        setValue(formContext, "fab_henid", otherHen(getLookup(formContext, "fab_eggid")), { fireOnChange: true });
      }),
    );
    await form.change("fab_henid", hens[0]);
    expect(form.notifications.map(({ message }) => message)).toEqual([jasmine.stringMatching(/cycle: fab_eggid/)]);
  });

  it("that agrees with another follows any number of changes", async () => {
    const { form } = await openFarm(henByFilter, { agree: true });
    for (const index of [0, 1, 0, 1, 0, 1]) {
      await form.change("fab_henid", hens[index]);
      expect([getLookup(form.formContext, "fab_eggid").id, form.notifications]).toEqual([eggs[index].id, []]);
    }
  });
});
