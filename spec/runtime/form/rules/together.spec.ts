import { addAsyncPreSearch, applyRules, applyRulesOnLoad, setDisabled } from "xrm-formwright";
import { deferred } from "../../../support/clock.js";
import { kite, openOrder, phoneOfAccount, ruled } from "../../../support/orders.js";

describe("Rules among others", () => {
  it("share a control with a lookup's lock and with setDisabled", async () => {
    const { form, formContext, isDisabled } = await ruled({
      columns: { fab_contactid: { disabled: { fab_kind: 1 } } },
    });
    let filter;
    const getFilter = () => (filter = deferred()).promise;
    addAsyncPreSearch({ formContext, control: "fab_contactid", triggeringAttributes: ["fab_kind"], getFilter });
    const lockedThenReleased = async (kind) => {
      await form.change("fab_kind", kind);
      const wasDisabled = isDisabled("fab_contactid");
      filter.resolve(null);
      await form.settled();
      return [wasDisabled, isDisabled("fab_contactid")];
    };
    expect(await lockedThenReleased(1)).toEqual([true, true]);
    expect(await lockedThenReleased(2)).toEqual([true, false]);
    setDisabled(formContext, "fab_contactid", true);
    expect(await lockedThenReleased(3)).toEqual([true, true]);
  });

  it("give back only what the whole form's rule took", async () => {
    const { form, formContext, isDisabled, rules } = await ruled({
      disabled: { fab_kind: 3 },
      columns: { fab_count: { disabled: true }, fab_total: { disabled: false } },
    });
    const state = () =>
      ["fab_name", "header_fab_phone", "fab_total", "fab_count", "fab_note", "fab_due"].map(isDisabled);
    await form.change("fab_kind", 3);
    setDisabled(formContext, "fab_due", true);
    expect(state()).toEqual([true, true, true, true, true, true]);
    form.attribute("fab_kind").setValue(1);
    await rules.refresh();
    expect(state()).toEqual([false, false, false, true, true, true]);
  });

  for (const assume of [{}, { stableFormContext: false, onLoadAfterEverySave: true, mergeDuplicateHandlers: false }]) {
    it(`double nothing when OnLoad fires again (${JSON.stringify(assume)})`, async () => {
      const { form, messages, reads } = openOrder({ assume });
      await form.load((context) =>
        applyRules({
          formContext: context.getFormContext(),
          columns: { fab_phone: { value: phoneOfAccount }, fab_due: { default: new Date(Math.random() * 1e12) } },
          notices: [{ text: () => "Once" }],
        }),
      );
      const addOnChange = spyOn(form.attribute("fab_kind"), "addOnChange").and.callThrough();
      await form.save();
      await form.load();
      await form.change("fab_accountid", kite);
      expect([messages(), reads().length, addOnChange.calls.count()]).toEqual([["Once"], 1, 0]);
    });
  }

  it("take the constants of the OnLoad that follows the first save", async () => {
    const { form, formContext, tab } = openOrder();
    await form.load(() =>
      applyRules({ formContext, tabs: { customer: { visible: formContext.ui.getFormType() > 1 } } }),
    );
    await form.save();
    expect(tab("customer").getVisible()).toBeTrue();
  });

  it("keep the closures of one loop apart", async () => {
    const { messages } = await openOrder().load(...["A", "B"].map((text) => ({ notices: [{ text: () => text }] })));
    expect(messages()).toEqual(["A", "B"]);
  });

  it("hold to the stricter of two calls, and to the other after dispose()", async () => {
    const { rules, options, isVisible, isDisabled, level } = await openOrder().load(
      { columns: { fab_speed: { options: [3, 2], required: true, disabled: true }, fab_due: { visible: false } } },
      { columns: { fab_speed: { options: [1, 2], required: false, disabled: false }, fab_due: { visible: true } } },
    );
    const state = () => [options("fab_speed"), level("fab_speed"), isDisabled("fab_speed"), isVisible("fab_due")];
    expect(state()).toEqual([[2], "required", true, false]);
    rules.dispose();
    expect(state()).toEqual([[1, 2], "none", false, true]);
  });

  it("leave nothing behind after dispose()", async () => {
    const order = await ruled({
      columns: {
        fab_phone: { value: phoneOfAccount, visible: false },
        fab_note: { disabled: false, required: true },
        fab_speed: { options: [2], error: () => "Wrong" },
      },
      sections: { why: { visible: () => Promise.reject(new Error("Down")) } },
      notices: [{ text: "Note" }],
    });
    const { form, org } = order;
    const slow = org.hold("accounts");
    await form.change("fab_accountid", kite);
    const removeOnChange = spyOn(form.attribute("fab_kind"), "removeOnChange").and.callThrough();
    order.rules.dispose();
    order.rules.dispose();
    await order.rules.refresh();
    expect((await form.save({ mode: 2 })).saved).toBeTrue();
    slow.release();
    await form.settled();
    expect(removeOnChange).toHaveBeenCalledTimes(1);
    expect([order.messages(), order.value("fab_phone"), order.options("fab_speed")]).toEqual([[], null, [1, 2, 3]]);
    expect([order.isVisible("fab_phone"), order.isDisabled("fab_note"), order.level("fab_note")]).toEqual([
      true,
      true,
      "none",
    ]);
  });
});

describe("applyRulesOnLoad", () => {
  const tabs = { customer: { visible: { fab_kind: 1 } } };
  async function load(...parameters) {
    const order = openOrder();
    await order.form.load((context) => applyRulesOnLoad(context, ...parameters));
    return order;
  }

  for (const parameter of [{ tabs }, JSON.stringify({ tabs })]) {
    it(`hides a tab by a value, given as ${typeof parameter}`, async () => {
      const { form, tab } = await load(parameter);
      expect(tab("customer").getVisible()).toBeFalse();
      await form.change("fab_kind", 1);
      expect(tab("customer").getVisible()).toBeTrue();
    });
  }

  it("takes a date as text", async () => {
    const { value } = await load({ columns: { fab_due: { default: "2031-03-09" } } });
    expect(value("fab_due")).toEqual(new Date(2031, 2, 9));
  });

  it("shows each mistake on the form, and applies the other parameters", async () => {
    const { messages, tab } = await load({ tabs: { custmer: { visible: false } } }, 5, { tabs });
    expect(messages()).toEqual([
      jasmine.stringMatching(/^Form rules: The form has no tab "custmer". Nearest: customer/),
      "Form rules: a parameter must be rules in curly brackets, not 5",
    ]);
    expect(tab("customer").getVisible()).toBeFalse();
  });

  it("says what to tick when it gets no context", () => {
    expect(() => applyRulesOnLoad({ tabs })).toThrowError(/Pass execution context/);
  });
});
