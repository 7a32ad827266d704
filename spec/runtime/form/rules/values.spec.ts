import { applyRules, filterLookup, setValue } from "xrm-formwright";
import { createForm } from "xrm-formwright/testing";
import { ito, kim, kite, lark, mute, openOrder, phoneOfAccount, ruled } from "../../../support/orders.js";

const double = ({ values }) => values.fab_count && values.fab_count * 2;
const columns = {
  fab_total: { value: double },
  fab_phone: { value: phoneOfAccount },
  fab_name: { default: "Order" },
  fab_reason: { visible: { fab_kind: 2 }, clearWhenHidden: true },
  fab_speed: { options: ({ values }) => (values.fab_kind === 2 ? null : [1]) },
};
/** Every rule would change it. */
const stored = { fab_count: 1, fab_total: 7, fab_accountid: kite, fab_kind: 1, fab_reason: "Old", fab_speed: 3 };

describe("Rules change no value", () => {
  it("when a saved row opens, or OnLoad fires again", async () => {
    const order = await ruled({ columns }, { stored });
    await order.form.load();
    await order.rules.refresh();
    expect([order.isDirty(), order.messages()]).toEqual([false, []]);
  });

  for (const kind of ["readOnly", "inactive"]) {
    it(`on a form that is ${kind}`, async () => {
      const { form, formContext, value } = await ruled({ columns }, { stored, [kind]: true });
      setValue(formContext, "fab_count", 5, { fireOnChange: true });
      await form.settled();
      expect(value("fab_total")).toBe(7);
    });
  }

  it("when a refresh brings other inputs", async () => {
    const order = await ruled({ columns }, { stored: { ...stored, fab_kind: 2 } });
    await order.changeStored({ fab_count: 9, fab_kind: 1 });
    await order.form.refresh();
    expect([order.isDirty(), order.isVisible("fab_reason")]).toEqual([false, false]);
  });

  const edits = { "one edit": { fab_kind: 2 }, edits: { fab_count: 3, fab_kind: 2 }, "a row": { fab_accountid: mute } };
  for (const [what, values] of Object.entries(edits)) {
    it(`when a refresh drops ${what}`, async () => {
      const { form, isDirty } = await ruled({ columns }, { stored });
      for (const [column, value] of Object.entries(values)) await form.change(column, value);
      await form.refresh();
      expect(isDirty()).toBeFalse();
    });
  }
});

describe("A rule's value", () => {
  it("follows its inputs, also back to the stored ones, and can be overwritten", async () => {
    const { form, value } = await ruled({ columns }, { stored });
    await form.change("fab_count", 3);
    expect(value("fab_total")).toBe(6);
    await form.change("fab_total", 5);
    await form.change("fab_kind", 2);
    expect(value("fab_total")).toBe(5);
    await form.change("fab_count", 1);
    expect(value("fab_total")).toBe(2);
  });

  it("empties the column with null, and leaves it alone with undefined", async () => {
    const { form, value } = await ruled({ columns });
    await form.change("fab_accountid", kite);
    await form.change("fab_accountid", null);
    expect(value("fab_phone")).toBe("111");
    await form.change("fab_accountid", mute);
    expect(value("fab_phone")).toBeNull();
  });

  it("fills only the empty columns of a new row, as a default does", async () => {
    const rules = { columns: { ...columns, fab_count: { default: 4 } } };
    const names = ["fab_name", "fab_count", "fab_total", "fab_phone"];
    const blank = await ruled(rules, { values: { fab_accountid: kite } });
    expect(names.map(blank.value)).toEqual(["Order", 4, 8, "111"]);
    const values = { fab_accountid: kite, fab_name: "Mine", fab_total: 1, fab_phone: "9" };
    expect(names.map((await ruled(rules, { values })).value)).toEqual(["Mine", 4, 1, "9"]);
  });

  it("does not bring back a default that the user has removed", async () => {
    const { form, value } = await ruled({ columns });
    await form.change("fab_name", null);
    await form.load();
    await form.save();
    expect(value("fab_name")).toBeNull();
  });

  it("does not bring it back when its input changes either", async () => {
    const { form, value } = await ruled({ columns: { fab_total: { default: double } } });
    await form.change("fab_count", 1);
    expect(value("fab_total")).toBe(2);
    await form.change("fab_total", null);
    await form.change("fab_count", 2);
    expect(value("fab_total")).toBeNull();
  });

  for (const aspect of ["default", "value"]) {
    it(`fills a new row's yes/no column, which is never empty, as a ${aspect}`, async () => {
      const form = createForm({
        table: "fab_order",
        columns: [{ name: "fab_rush", type: "boolean" }],
        values: { fab_rush: false },
      });
      await form.load(() => applyRules({ formContext: form.formContext, columns: { fab_rush: { [aspect]: true } } }));
      expect(form.attribute("fab_rush").getValue()).toBeTrue();
    });
  }

  it("names a cycle that leads through an OnChange handler", async () => {
    const order = await ruled({ columns: { fab_total: { value: double } } }, { stored: {} });
    const { form, formContext, value } = order;
    form.attribute("fab_total").addOnChange(() => setValue(formContext, "fab_count", Math.min(value("fab_total"), 50)));
    await form.change("fab_count", 1);
    expect(order.messages()).toEqual(["Total: The rules form a cycle: fab_total → fab_count → fab_total"]);
  });

  it("fires OnChange, and chains in any order without clearing for a passing state", async () => {
    const { form, value } = await ruled(
      {
        columns: {
          fab_reason: { visible: ({ values }) => values.fab_total === values.fab_count * 2, clearWhenHidden: true },
          fab_phone: { value: ({ values }) => `${values.fab_total}` },
          fab_total: { value: double },
        },
      },
      { stored: { fab_count: 1, fab_total: 2, fab_reason: "Kept" } },
    );
    const onChange = jasmine.createSpy();
    form.attribute("fab_total").addOnChange(onChange);
    await form.change("fab_count", 2);
    expect([value("fab_phone"), value("fab_reason"), onChange.calls.count()]).toEqual(["4", "Kept", 1]);
  });

  it("chains with a lookup filter both ways", async () => {
    const { form, formContext, value, load } = openOrder();
    await load({
      columns: {
        fab_accountid: { value: ({ values }) => ({ 1: kite, 2: lark })[values.fab_kind] },
        fab_reason: { value: ({ values }) => values.fab_contactid?.name },
      },
    });
    const tiers = [{ fab_accountid: "fab_accountid" }];
    await form.load(() => filterLookup({ formContext, control: "fab_contactid", tiers, autoSelect: true }));
    await form.change("fab_kind", 1);
    expect(value("fab_reason")).toBe(ito.name);
    await form.change("fab_kind", 2);
    expect(value("fab_reason")).toBe(kim.name);
  });

  it("is an error that names the columns of a cycle, also across two calls", async () => {
    const { form, value, messages } = await openOrder({ stored: {} }).load(
      { columns: { fab_total: { value: ({ values }) => values.fab_count + 1 } } },
      { columns: { fab_count: { value: async ({ values }) => values.fab_total + 1 } } },
    );
    await form.change("fab_count", 1);
    expect(messages()).toEqual(["Count: The rules form a cycle: fab_count → fab_total → fab_count"]);
    expect(value("fab_count")).toBe(1);
  });

  it("may agree with another rule's, or tidy its own column", async () => {
    const { form, value, messages } = await ruled({
      columns: {
        fab_total: { value: double },
        fab_count: { value: ({ values }) => values.fab_total && values.fab_total / 2 },
        fab_reason: { value: ({ values }) => values.fab_reason?.toUpperCase() },
      },
    });
    await form.change("fab_total", 8);
    await form.change("fab_reason", "late");
    expect([value("fab_count"), value("fab_reason"), messages()]).toEqual([4, "LATE", []]);
  });
});
