import { applyRules } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { control, depotFormXml, event, field, FORM_ID } from "../depot-form.js";
import { alnwick, depot, guid, openDepot } from "../depot-org.js";

describe("A mock form", () => {
  it("has the parts of a name and of an address, with their controls", async () => {
    const form = createForm({
      table: "contact",
      formXml: depotFormXml([field("fullname"), field("address1_composite")]),
    });
    await form.change("lastname", "Ito");
    expect(form.control("fullname_compositionLinkControl_lastname").getAttribute().getValue()).toBe("Ito");
    form.control("address1_composite").setDisabled(true);
    expect(form.control("address1_composite_compositionLinkControl_address1_postalcode").getDisabled()).toBeTrue();
  });

  describe("with a name whose last part is required", () => {
    const names = (collection) => collection.get().map((item) => item.getName());
    const open = (options) => {
      const text = { type: "text" };
      const columns = { firstname: text, middlename: text, lastname: { type: "text", required: true } };
      const org = createDataverse({ metadata: [defineTable("contact", { primaryName: "fullname", columns })] });
      return createForm({ org, table: "contact", formXml: depotFormXml([field("fullname")]), ...options });
    };

    it("lists and requires only what its file names", async () => {
      const form = open();
      const { ui, data } = form.formContext;
      expect([names(ui.controls), names(data.entity.attributes)]).toEqual([["fullname"], ["fullname"]]);
      expect(names(form.attribute("lastname").controls)).toEqual(["fullname_compositionLinkControl_lastname"]);
      expect((await form.save()).saved).toBeTrue();
    });

    it("lists and requires the parts too, where that is assumed", async () => {
      const form = open({ assume: { listedCompositeParts: true } });
      const { ui, data } = form.formContext;
      expect(names(data.entity.attributes)).toEqual(["fullname", "firstname", "middlename", "lastname"]);
      expect(ui.controls.getLength()).toBe(4);
      expect((await form.save()).reason).toBe("required");
    });

    it("gives a part that the test adds a control of its own name", async () => {
      const form = open({ columns: ["lastname"] });
      expect(names(form.formContext.ui.controls)).toEqual(["fullname", "lastname"]);
      expect((await form.save()).reason).toBe("required");
    });

    it("keeps a rule that reads one part and requires another", async () => {
      const form = open();
      await form.load(() =>
        applyRules({ formContext: form.formContext, columns: { middlename: { required: { firstname: "Kim" } } } }),
      );
      await form.change("firstname", "Kim");
      expect((await form.save()).reason).toBe("required");
    });
  });

  it("lists its table's forms, and records a move to one", () => {
    const forms = [
      { id: guid(61), table: "fab_depot", name: "Sales" },
      { id: guid(62), table: "fab_town", name: "Town" },
    ];
    const { form } = openDepot({ formXml: depotFormXml([]), forms, id: depot.id });
    const { items, getCurrentItem } = form.formContext.ui.formSelector;
    expect([getCurrentItem().getId(), items.get().map((item) => item.getLabel())]).toEqual([
      FORM_ID,
      ["Depot", "Sales"],
    ]);
    items.get(`{${guid(61).toUpperCase()}}`).navigate();
    expect(form.dialogs[0].options).toEqual({ entityName: "fab_depot", entityId: depot.id, formId: guid(61) });
  });

  it("has a navigation item for a related table", () => {
    const { items } = openDepot().form.formContext.ui.navigation;
    items.get("nav_fab_depot_town").setVisible(false);
    expect([items.get("nav_fab_depot_town").getVisible(), items.get("nav_fab_none")]).toEqual([false, null]);
  });

  it("gives a frame's address, and the window that the test has for it", async () => {
    const page = { setContext() {} };
    const frames = ["map", "chart"].map((name) => control("webresource", name, { Url: `fab_/${name}.html` }));
    const { org, form } = openDepot({ formXml: depotFormXml(frames), frames: { map: page } });
    form.control("map").setData("a&b");
    expect(form.control("map").getSrc()).toBe(`${org.url}/WebResources/fab_/map.html?data=a%26b`);
    expect(await form.control("map").getContentWindow()).toBe(page);
    await expectAsync(form.control("chart").getContentWindow()).toBeRejectedWithError(/createForm in frames/);
  });

  it("passes the row to a frame that is designed to get it", async () => {
    const frame = control("webresource", "map", { Url: "fab_/map.html", PassParameters: true, Data: "a" });
    const settings = { user: { languageId: 1036 } };
    const { org, form } = openDepot({ formXml: depotFormXml([frame]), settings });
    expect(Object.fromEntries(new URL(form.control("map").getSrc()).searchParams)).toEqual({
      id: form.formContext.data.entity.getId(),
      type: String((await form.Xrm.Utility.getEntityMetadata("fab_depot")).ObjectTypeCode),
      typename: "fab_depot",
      orgname: new URL(org.url).hostname.split(".")[0],
      orglcid: "1033",
      userlcid: "1036",
      data: "a",
    });
  });

  it("shows a related row in the quick view form that its FormXml names", () => {
    const QuickForms = `&lt;QuickFormIds&gt;&lt;QuickFormId entityname="fab_town"&gt;${guid(63)}&lt;/QuickFormId&gt;&lt;/QuickFormIds&gt;`;
    const formXml = depotFormXml([control("quickview", "town", { QuickForms }, "fab_townid")]);
    const card = { id: guid(63), table: "fab_town", name: "Card", type: "quickView" };
    const { form } = openDepot({
      formXml,
      forms: [{ ...card, formXml: depotFormXml([field("fab_regionid")]) }],
      id: depot.id,
    });
    const view = form.formContext.ui.quickForms.get("town");
    expect([view.isLoaded(), view.getControl("fab_regionid").getAttribute().getValue()[0].name]).toEqual([
      true,
      "North",
    ]);
    expect(view.getAttribute()).toBe(form.attribute("fab_townid"));
  });

  it("closes with its save when it is a quick create form", async () => {
    const { form } = openDepot({ formXml: depotFormXml([field("fab_name")], "", "quickCreate") });
    await form.change("fab_name", "Pier");
    expect([(await form.save()).saved, form.closed]).toEqual([true, true]);
  });

  it("takes values from the parameters that it was opened with", () => {
    const { form } = openDepot({ parameters: { fab_bays: "3", fab_townid: alnwick.id, fab_townidname: "Alnwick" } });
    expect([form.attribute("fab_bays").getValue(), form.attribute("fab_townid").getValue()[0].name]).toEqual([
      3,
      "Alnwick",
    ]);
  });

  it("passes over the handler of a library that is missing, and runs the others", async () => {
    const foreign = event('name="onload"', "Other.onLoad").replace("fab_/depot.js", "msdyn_/x.js");
    const formXml = depotFormXml([], `<events>${foreign}${event('name="onload"', "onLoad")}</events>`);
    const scripts = jasmine.createSpyObj(["onLoad"]);
    const { form } = openDepot({ formXml, scripts, missingLibraries: ["msdyn_/x.js"] });
    await form.load();
    expect(scripts.onLoad).toHaveBeenCalledTimes(1);
    expect(form.warnings).toEqual(["msdyn_/x.js is not in this project, so Other.onLoad does not run."]);
  });

  it("refuses data.save() while a save is running", async () => {
    const { org, form } = openDepot({ values: { fab_name: "Pier" } });
    const { data } = form.formContext;
    const [first, second] = await Promise.allSettled([data.save(), data.save()]);
    expect([first.status, second.reason.message]).toEqual(["fulfilled", "Saving in Progress"]);
    expect(org.rows("fab_depot").length).toBe(3);
  });

  it("clears only the notification on show when a script gives no id", () => {
    const { form } = openDepot();
    for (const id of ["first", "second"]) form.control("fab_code").setNotification("Wrong", id);
    form.control("fab_code").clearNotification();
    expect(form.notifications.map(({ id }) => id)).toEqual(["first"]);
  });

  it("runs a notification's actions", async () => {
    const { form } = openDepot();
    const actions = [{ message: "Use Q?", actions: [() => form.attribute("fab_code").setValue("Q")] }];
    await expectAsync(form.applyNotification("fab_code")).toBeRejectedWithError(/no notification with an action/);
    form.control("fab_code").addNotification({ messages: ["No code"], uniqueId: "code", actions });
    await form.applyNotification("fab_code");
    expect(form.attribute("fab_code").getValue()).toBe("Q");
  });

  it("opens the row of a clicked tag, unless a handler prevents it", async () => {
    const { form } = openDepot({ id: depot.id });
    await form.clickTag("fab_townid");
    let tag;
    form.control("fab_townid").addOnLookupTagClick((context) => {
      tag = context.getEventArgs().getTagValue();
      context.getEventArgs().preventDefault();
    });
    await form.clickTag("fab_townid");
    expect(form.dialogs.map(({ options }) => options.entityId)).toEqual([alnwick.id]);
    expect([tag.name, tag.fieldName]).toEqual(["Alnwick", "fab_townid"]);
  });

  it("takes the settings of its user, organisation and app, and refuses a misspelt one", async () => {
    const settings = { user: { languageId: 1036 }, app: { displayName: "Depots" }, appSettings: { fab_limit: 3 } };
    const context = openDepot({ settings }).form.Xrm.Utility.getGlobalContext();
    expect([context.getUserLcid(), await context.getCurrentAppName()]).toEqual([1036, "Depots"]);
    expect(context.getCurrentAppSetting("fab_limit")).toBe(3);
    expect(() => openDepot({ settings: { user: { language: 1036 } } })).toThrowError(/There are: .*languageId/);
  });

  it("does not guess at what a table's metadata lacks", async () => {
    const table = await openDepot().form.Xrm.Utility.getEntityMetadata("fab_depot");
    expect(table.EntitySetName).toBe("fab_depots");
    expect(() => table.IsAuditEnabled).toThrowError(/^not simulated: IsAuditEnabled of fab_depot/);
  });
});
