import { createForm } from "xrm-formwright/testing";
import formXml from "../../solution/depot-form.xml";

const names = (collection) => collection.get().map((item) => item.getName());

describe("A mock form's controls", () => {
  const open = (options) => createForm({ table: "fab_depot", formXml, scripts: { Fab: {} }, ...options });

  it("come from a column list with run-time names", () => {
    const town = { name: "townid", targets: ["town"] };
    const repeats = ["townid", "header_townid", "header_process_townid", "header_process_townid"];
    const columns = [town, ...repeats, { name: "townid", place: "quickview" }, { name: "code", place: "hidden" }];
    const form = createForm({ table: "depot", columns });
    const controls = form.attribute("townid").controls.get();
    expect(controls.map((control) => [control.getName(), "addPreSearch" in control])).toEqual([
      ["townid", true],
      ["townid1", true],
      ["header_townid", true],
      ["header_process_townid", true],
      ["header_process_townid_1", true],
      ["quickview_townid", false],
    ]);
    expect(form.attribute("code").controls.getLength()).toBe(0);
  });

  it("come from FormXml, to which a column list adds", () => {
    const form = open({ columns: ["header_process_fab_regionid", { name: "fab_name", required: true }] });
    expect(names(form.attribute("fab_regionid").controls).join(" ")).toBe(
      "fab_regionid region_card fab_regionid1 header_fab_regionid header_process_fab_regionid",
    );
    expect(names(form.attribute("fab_name").controls)).toEqual(["fab_name"]);
    expect(form.attribute("fab_name").getRequiredLevel()).toBe("required");
    expect(names(form.formContext.ui.quickForms)).toEqual(["region_card"]);
  });

  it("are not shared between two forms of one FormXml", () => {
    open({ columns: ["header_fab_name"] })
      .control("fab_name")
      .setLabel("Changed");
    expect(open().control("fab_name").getLabel()).toBe("Depot name");
    expect(open().formContext.getControl("header_fab_name")).toBeNull();
  });

  it("tell their types", () => {
    const types = ["fab_name", "fab_townid", "region_card", "fab_bays"].map((n) => open().control(n).getControlType());
    expect(types).toEqual(["standard", "lookup", "quickform", "customcontrol:fab_Fabrikam.Slider"]);
  });

  it("sit in collections that are not arrays", () => {
    const { tabs } = open().formContext.ui;
    expect(Array.isArray(tabs)).toBeFalse();
    expect(tabs.get(1).getName()).toBe("details");
    expect(tabs.get(2)).toBeNull();
    expect(tabs.get((tab) => tab.getLabel() === "Summary")).toEqual([tabs.get("summary")]);
    expect(names(tabs.get("summary").sections.get("side").controls)).toEqual(["region_card", "fab_bays"]);
  });

  it("know their section and tab, unless in the header", () => {
    expect(open().control("fab_regionid1").getParent().getParent().getName()).toBe("details");
    expect(open().control("header_fab_regionid").getParent()).toBeNull();
  });

  describe("that are disabled", () => {
    it("in the designer refuse a user until a script unlocks them", async () => {
      const form = open();
      await expectAsync(form.change("fab_bays", 2)).toBeRejectedWithError(/read-only in the form designer/);
      form.control("fab_bays").setDisabled(false);
      await form.change("fab_bays", 2);
      expect(form.attribute("fab_bays").getValue()).toBe(2);
    });

    it("by a script leave the column's other controls open", async () => {
      const form = open();
      form.control("fab_regionid").setDisabled(true);
      await expectAsync(form.change("fab_regionid", null)).toBeRejectedWithError(/a script disabled it/);
      await expectAsync(form.change("header_fab_regionid", null)).toBeResolved();
    });

    it("by an inactive row can be unlocked, and on a read-only form cannot", () => {
      const states = [{ inactive: true }, { readOnly: true }].map((options) => {
        const form = open({ id: "1", ...options });
        const before = form.control("fab_name").getDisabled();
        form.control("fab_name").setDisabled(false);
        return [form.formContext.ui.getFormType(), before, form.control("fab_name").getDisabled()];
      });
      expect(states).toEqual([
        [4, true, false],
        [3, true, true],
      ]);
    });
  });

  it("refuse a user when hidden, also with their tab", async () => {
    const form = open();
    form.formContext.ui.tabs.get("summary").setVisible(false);
    await expectAsync(form.change("fab_opened", new Date())).toBeRejectedWithError("fab_opened is hidden.");
    await expectAsync(form.change("fab_name", "x")).toBeRejectedWithError(/hidden with its section or tab/);
  });

  it("offer a user only the options that a script left", async () => {
    const form = createForm({ table: "depot", columns: [{ name: "size", options: { 1: "Small", 2: "Large" } }] });
    form.control("size").removeOption(1);
    await expectAsync(form.change("size", "Small")).toBeRejectedWithError(/There are: Large \(2\)\./);
    form.control("size").addOption({ value: 1, text: "Small" }, 0);
    expect(form.control("size").getOptions()).toEqual(form.attribute("size").getOptions());
  });

  it("show notifications beside the form's and the app's", async () => {
    const form = open();
    const id = await form.Xrm.App.addGlobalNotification({ type: 2, level: 1, message: "Done" });
    form.formContext.ui.setFormNotification("Old", "INFO", "f");
    form.formContext.ui.setFormNotification("New", "WARNING", "f");
    form.control("fab_name").setNotification("Taken", "c");
    expect(form.notifications).toEqual([
      { id, message: "Done", level: "SUCCESS" },
      { id: "f", message: "New", level: "WARNING" },
      { id: "c", message: "Taken", level: "ERROR", control: "fab_name" },
    ]);
    await form.Xrm.App.clearGlobalNotification(id);
    form.formContext.ui.clearFormNotification("f");
    form.control("fab_name").clearNotification("c");
    expect(form.notifications).toEqual([]);
  });
});
