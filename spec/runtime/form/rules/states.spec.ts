import { applyRules, setValue } from "xrm-formwright";
import { kite, openOrder, ruled } from "../../../support/orders.js";

function endless(wrap) {
  const where = {};
  return Object.assign(where, wrap(where));
}

describe("A rule of state", () => {
  it("takes the platform's word for no required level", async () => {
    const { form } = await ruled({ columns: { fab_reason: { required: () => "none" } } });
    expect(form.attribute("fab_reason").getRequiredLevel()).toBe("none");
  });

  it("follows its condition both ways, on all of a column's controls", async () => {
    const { form, isVisible, isDisabled, level } = await ruled({
      columns: {
        fab_phone: { visible: { fab_kind: 1 } },
        fab_speed: { disabled: { fab_kind: 1 } },
        fab_reason: { required: ({ values }) => values.fab_kind === 1 || (values.fab_kind === 2 && "recommended") },
      },
    });
    const state = () => [
      ...["fab_phone", "header_fab_phone"].map(isVisible),
      ...["fab_speed", "header_fab_speed"].map(isDisabled),
      level("fab_reason"),
    ];
    expect(state()).toEqual([false, false, false, false, "none"]);
    await form.change("fab_kind", 1);
    expect(state()).toEqual([true, true, true, true, "required"]);
    await form.change("fab_kind", 2);
    expect(state()).toEqual([false, false, false, false, "recommended"]);
  });

  it("serves controls, sections, tabs and notices", async () => {
    const { form, isVisible, tab, why } = await ruled({
      controls: { contacts: { visible: { fab_kind: 1 } } },
      sections: { why: { visible: { fab_kind: 1 } } },
      tabs: { customer: { visible: ({ isNew }) => !isNew } },
      notices: [{ when: { fab_kind: 1 }, text: ({ values }) => `Count ${values.fab_count}`, level: "WARNING" }],
    });
    const state = () => [isVisible("contacts"), why().getVisible(), tab("customer").getVisible()];
    expect([state(), form.notifications]).toEqual([[false, false, false], []]);
    await form.change("fab_kind", 1);
    await form.change("fab_count", 4);
    await form.save();
    expect(state()).toEqual([true, true, true]);
    expect(form.notifications).toEqual([jasmine.objectContaining({ message: "Count 4", level: "WARNING" })]);
  });

  const hiders = {
    column: { columns: { fab_reason: { visible: { fab_kind: 1 } } } },
    control: { controls: { fab_reason: { visible: { fab_kind: 1 } } } },
    section: { sections: { why: { visible: { fab_kind: 1 } } } },
  };
  for (const [part, hider] of Object.entries(hiders)) {
    it(`neither requires nor keeps a column whose ${part} it hides`, async () => {
      const order = openOrder({ stored: { fab_kind: 1, fab_reason: "Late" } });
      order.form.attribute("fab_reason").setRequiredLevel("required");
      const { form, level, value } = await order.load(hider, { columns: { fab_reason: { clearWhenHidden: true } } });
      await form.change("fab_kind", 2);
      expect([level("fab_reason"), value("fab_reason")]).toEqual(["none", null]);
      await form.change("fab_kind", 1);
      expect(level("fab_reason")).toBe("required");
    });
  }

  it("does not count a column as hidden while the header shows it", async () => {
    const { level } = await ruled({
      tabs: { customer: { visible: false } },
      columns: { fab_phone: { required: true }, fab_accountid: { required: true } },
    });
    expect([level("fab_phone"), level("fab_accountid")]).toEqual(["required", "none"]);
  });

  it("shows an error and blocks the save, also for a column without a control", async () => {
    const { form, messages, formContext } = await ruled({
      columns: {
        fab_count: { error: ({ values }) => values.fab_count > 20 && "At most 20" },
        fab_code: { error: { when: { fab_code: "x" }, text: "Not x" } },
      },
    });
    await form.change("fab_count", 21);
    expect(form.notifications).toEqual([jasmine.objectContaining({ control: "fab_count", message: "At most 20" })]);
    expect((await form.save()).saved).toBeFalse();
    await form.change("fab_count", 20);
    setValue(formContext, "fab_code", "x");
    expect([(await form.save()).saved, messages()]).toEqual([false, ["Not saved: fab_code: Not x"]]);
    setValue(formContext, "fab_code", "y");
    expect([(await form.save()).saved, messages()]).toEqual([true, []]);
  });

  it("limits options in its own order, and clears what a change puts outside them", async () => {
    const options = ({ values }) => ({ 1: [3, 1], 2: [2] })[values.fab_kind];
    const order = await ruled({ columns: { fab_speed: { options }, fab_tags: { options } } });
    await order.form.change("fab_speed", 3);
    await order.form.change("fab_tags", [1, 2]);
    await order.form.change("fab_kind", 1);
    expect(["fab_speed", "header_fab_speed", "fab_tags"].map(order.options)).toEqual(Array(3).fill([3, 1]));
    expect(["fab_speed", "fab_tags"].map(order.value)).toEqual([3, [1]]);
    await order.form.change("fab_kind", 2);
    expect(["fab_speed", "fab_tags"].map(order.value)).toEqual([null, null]);
    setValue(order.formContext, "fab_speed", 1);
    expect(order.value("fab_speed")).toBeNull();
    await order.form.change("fab_kind", 3);
    expect(order.options("fab_speed")).toEqual([1, 2, 3]);
  });

  it("does not unlock an inactive row", async () => {
    const rules = { columns: { fab_count: { disabled: false } }, disabled: false };
    expect((await ruled(rules, { stored: {}, inactive: true })).isDisabled("fab_count")).toBeTrue();
  });

  it("does not lock a bulk edit form", async () => {
    const order = openOrder();
    order.formContext.ui.getFormType = () => 6;
    await order.load({ columns: { fab_count: { disabled: { fab_kind: 1 }, default: 1 } } });
    expect([order.isDisabled("fab_count"), order.value("fab_count")]).toEqual([false, null]);
  });

  it("knows the user's roles by name or id", async () => {
    const id = "0000000a-0000-4000-8000-00000000000b";
    let answers;
    const when = ({ hasRole }) => void (answers = [hasRole("sales"), hasRole("Chief", id), hasRole("Chief")]);
    await ruled({ notices: [{ when, text: "x" }] }, { roles: [{ id, name: "Sales" }] });
    expect(answers).toEqual([true, true, false]);
  });
});

describe("A rule runs again", () => {
  it("only for what it last read, and sets no state twice", async () => {
    const visible = jasmine.createSpy().and.callFake(({ values }) => values.fab_kind === 1 && values.fab_count > 1);
    const { form } = await ruled({ columns: { fab_reason: { visible } } }, { stored: {} });
    const setVisible = spyOn(form.control("fab_reason"), "setVisible").and.callThrough();
    await form.change("fab_count", 1);
    form.attribute("fab_kind").fireOnChange();
    await form.save();
    expect(visible).toHaveBeenCalledTimes(1);
    await form.change("fab_kind", 1);
    await form.change("fab_count", 2);
    await form.change("fab_count", 3);
    await form.change("fab_kind", 2);
    await form.change("fab_count", 4);
    expect(visible).toHaveBeenCalledTimes(5);
    expect(setVisible.calls.allArgs()).toEqual([[true], [false]]);
  });

  it("for a column that it read after an await", async () => {
    const visible = async ({ related, values }) => (await related("fab_accountid", ["name"])) && values.fab_count;
    const { form, isVisible } = await ruled({ columns: { fab_reason: { visible } } });
    await form.change("fab_accountid", kite);
    await form.change("fab_count", 1);
    expect(isVisible("fab_reason")).toBeTrue();
  });

  it("for every column when it has spread them", async () => {
    const text = ({ values }) => `${Object.values({ ...values }).filter(Boolean).length} filled`;
    const { form, messages } = await ruled({ notices: [{ text }] });
    await form.change("fab_count", 1);
    expect(messages()).toEqual(["1 filled"]);
  });

  it("after setValue, a refresh, and the server's answer to a save", async () => {
    const order = await ruled({ columns: { fab_reason: { visible: { fab_kind: 1 } } } }, { stored: {} });
    setValue(order.formContext, "fab_kind", 1);
    expect(order.isVisible("fab_reason")).toBeTrue();
    await order.form.refresh();
    expect(order.isVisible("fab_reason")).toBeFalse();
    await order.changeStored({ fab_kind: 1 });
    await order.form.change("fab_count", 1);
    await order.form.save();
    expect(order.isVisible("fab_reason")).toBeTrue();
  });

  it("before a save, for a change that raised no event", async () => {
    const { form, saved } = await ruled({
      columns: { fab_total: { value: async ({ values }) => values.fab_count * 2 } },
    });
    form.attribute("fab_count").setValue(4);
    await form.save();
    expect(saved().fab_total).toBe(8);
  });

  it("on refresh()", async () => {
    let isOpen = false;
    const { rules, isVisible } = await ruled({ columns: { fab_reason: { visible: async () => isOpen } } });
    isOpen = true;
    await rules.refresh();
    expect(isVisible("fab_reason")).toBeTrue();
  });
});

describe("A wrong rule", () => {
  const refused = [
    [{ columns: { fab_reson: { visible: true } } }, /no column "fab_reson". Nearest: fab_reason/],
    [{ columns: { fab_reason: { visible: { or: [{}, { fab_knd: 1 }] } } } }, /no column "fab_knd". Nearest: fab_kind/],
    [{ columns: { fab_reason: { visble: true } } }, /no option "visble". Nearest: visible/],
    [{ controls: { contact: { visible: true } } }, /no control "contact". Nearest: contacts/],
    [{ sections: { wy: { visible: true } } }, /no section "wy". Nearest: why/],
    [{ tabs: { mian: { visible: true } } }, /no tab "mian". Nearest: main/],
    [{ tab: {} }, /no option "tab". Nearest: tabs/],
    [{ disabled: "fab_kind eq 1" }, /must be true, false, a where or a function/],
    [{ disabled: { fab_due: { lastXDays: 3 } } }, /"lastXDays" cannot be judged on a form/],
    [{ disabled: { fab_accountid: { where: { name: "Kite" } } } }, /"where" cannot be judged on a form/],
    [{ disabled: { fab_Lines: { some: {} } } }, /"some" cannot be judged on a form/],
    [{ disabled: endless((inner) => ({ not: inner })) }, /The where contains itself/],
    [{ notices: [{ when: endless((inner) => ({ or: [inner] })), text: "x" }] }, /The where contains itself/],
    [{ disabled: Object.create({ fab_knd: 1 }) }, /no column "fab_knd"/],
    [{ disabled: { fab_kind: [1, 2] } }, /Use "in"/],
    [{ disabled: { fab_kind: "1" } }, /cannot be compared with "1"/],
    [{ disabled: { fab_kind: undefined } }, /Use null/],
    [{ columns: { fab_reason: { options: [1] } } }, /not a choice/],
    [{ notices: [{ text: "x", level: "warning" }] }, /ERROR, WARNING or INFO/],
  ];
  for (const [rules, message] of refused) {
    it(`is refused with ${message}, and nothing is applied`, () => {
      const { formContext, isVisible } = openOrder();
      const controls = { fab_count: { visible: false }, ...rules.controls };
      expect(() => applyRules({ formContext, ...rules, controls })).toThrowError(message);
      expect(isVisible("fab_count")).toBeTrue();
    });
  }

  it("is shown on the form when only its function could tell", async () => {
    const { messages } = await ruled({
      columns: { fab_reason: { visible: ({ values }) => values.fab_knd }, fab_kind: { options: () => [9] } },
    });
    expect(messages()).toEqual([
      jasmine.stringMatching(/no column "fab_knd". Nearest: fab_kind/),
      jasmine.stringMatching(/fab_kind has no option 9. It has 1, 2, 3/),
    ]);
  });

  it("is passed over with optional, if it names what this form lacks", async () => {
    const { messages, isVisible } = await openOrder().load(
      { optional: true, tabs: { other: { visible: false } }, columns: { fab_due: { visible: { other: 1 } } } },
      {
        columns: {
          other: { optional: true, visible: false },
          fab_kind: { optional: true, visible: ({ values }) => values.other },
          fab_count: { visible: false },
        },
      },
    );
    expect([messages(), ...["fab_due", "fab_kind", "fab_count"].map(isVisible)]).toEqual([[], true, true, false]);
  });
});
