import { ito, kite, openOrder, phoneOfAccount, ruled } from "../../../support/orders.js";

const contactOfAccount = async ({ related }) =>
  (await related("fab_accountid", ["primarycontactid"]))?.primarycontactid;

describe("Rules", () => {
  for (const offline of [true, { tables: ["fab_order"], network: true }]) {
    it(`copy from a related row offline (${JSON.stringify(offline)})`, async () => {
      const columns = { fab_phone: { value: phoneOfAccount }, fab_contactid: { value: contactOfAccount } };
      const { form, value, messages } = await ruled({ columns }, { offline });
      await form.change("fab_accountid", kite);
      expect([value("fab_phone"), value("fab_contactid")?.[0].name, messages()]).toEqual(["111", ito.name, []]);
    });
  }

  it("reach a process flow's control, and a quick view apart from its lookup", async () => {
    const order = openOrder({
      columns: ["header_process_fab_reason", { name: "fab_accountid", place: "quickview" }],
    });
    const [quickView] = order.formContext.ui.quickForms.get();
    await order.load({
      columns: { fab_reason: { visible: { fab_kind: 2 } }, fab_accountid: { visible: true, required: true } },
      controls: { [quickView.getName()]: { visible: { fab_kind: 2 } } },
    });
    const shown = () => [order.isVisible("header_process_fab_reason"), quickView.getVisible()];
    expect([shown(), order.level("fab_accountid")]).toEqual([[false, false], "required"]);
    await order.form.change("fab_kind", 2);
    expect(shown()).toEqual([true, true]);
  });

  it("reach the controls that a stage brings, without running again", async () => {
    const stages = [{ name: "Take" }, { name: "Ship", steps: ["fab_reason", "fab_speed", "fab_count"] }];
    const error = jasmine.createSpy().and.returnValue("Wrong");
    const order = await ruled(
      {
        columns: { fab_reason: { visible: false }, fab_speed: { options: [2], disabled: true }, fab_count: { error } },
      },
      { stored: {}, flows: [{ name: "Order", stages }], assume: { flowControlsByStage: true, stableObjects: false } },
    );
    await order.form.selectStage("Ship");
    const speed = "header_process_fab_speed";
    expect([order.isVisible("header_process_fab_reason"), order.isDisabled(speed)]).toEqual([false, true]);
    expect(order.options(speed)).toEqual([2]);
    expect(order.form.notifications.map(({ control }) => control)).toContain("header_process_fab_count");
    expect(error).toHaveBeenCalledTimes(1);
  });
});
