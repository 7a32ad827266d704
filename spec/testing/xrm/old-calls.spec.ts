import { contact, depot, guid, names, openDepot } from "./depot-org.js";

describe("Old and undocumented calls in a mock form", () => {
  const subgrids = { towns: { table: "fab_town" } };
  const calls = {
    getAll: [({ formContext }) => formContext.ui.tabs.getAll().length, 1, "get()"],
    getByName: [({ formContext }) => formContext.ui.tabs.getByName("general").getLabel(), "General", "get(name)"],
    _collection: [({ formContext }) => Object.keys(formContext.ui.tabs._collection), ["general"], "get()"],
    "formContext.context": [({ formContext }) => formContext.context.client.getClient(), "Web", "getGlobalContext"],
    getQueryStringParameters: [
      ({ Xrm }) => Xrm.Page.context.getQueryStringParameters().etn,
      "fab_depot",
      "data.attributes",
    ],
    getEntitySetName: [({ Xrm }) => Xrm.Utility.getEntitySetName("fab_town"), "fab_towns", "getEntityMetadata"],
    isActivityType: [({ Xrm }) => Xrm.Utility.isActivityType("email"), true, "getEntityMetadata"],
    getParentForm: [(form) => form.control("towns").getParentForm() === form.formContext, true, "PrimaryControl"],
    "Xrm.Mobile.offline": [({ Xrm }) => Xrm.Mobile.offline.isOfflineEnabled("fab_town"), false, "Xrm.WebApi.offline"],
  };
  for (const [name, [call, result, instead]] of Object.entries(calls)) {
    it(`${name} works, with one warning that names the supported way`, () => {
      const { form } = openDepot({ subgrids });
      expect([call(form), call(form)]).toEqual([result, result]);
      expect(form.warnings).toEqual([jasmine.stringContaining(name)]);
      expect(form.warnings[0].split(" Use ")[1]).toContain(instead);
    });
  }

  it("include _collection on the collections whose get is their own", async () => {
    const { form } = openDepot({ forms: [{ id: guid(90), table: "fab_depot", name: "Other", type: "main" }] });
    const { formSelector, navigation } = form.formContext.ui;
    expect(Object.keys(formSelector.items._collection)).toEqual([guid(90)]);
    expect(Object.keys(navigation.items._collection)).toEqual(navigation.items.get().map((item) => item.getId()));
    const grid = form.mainGrid();
    await grid.isEnabled(() => true);
    const { attributes } = grid.gridContext.getGrid().getRows().get(0).data.entity;
    expect(Object.keys(attributes._collection)).toEqual(["fab_name"]);
  });

  it("give the type codes that getEntityMetadata gives, also where the metadata states none", async () => {
    const { form } = openDepot();
    const { Utility, Internal, Page } = form.Xrm;
    const { ObjectTypeCode: code } = await Utility.getEntityMetadata("fab_depot");
    expect(code).toBeGreaterThanOrEqual(10_000);
    let passed;
    await form.run((value) => (passed = value), { parameters: ["PrimaryEntityTypeCode"] });
    expect([passed, Internal.getEntityCode("fab_depot"), Page.context.getQueryStringParameters().etc]).toEqual([
      code,
      code,
      code,
    ]);
    Page.getAttribute("fab_customerid").setValue([contact]);
    expect(Page.data.entity.getDataXml()).toContain('<fab_customerid type="2"');
  });

  it("include the dialogs of Xrm.Utility, which call back", async () => {
    const { form } = openDepot();
    const heard = [];
    const hear = (word) => () => heard.push(word);
    form.answer("confirm", false);
    await form.load(() => {
      Xrm.Utility.alertDialog("Closed", hear("closed"));
      Xrm.Utility.confirmDialog("Open it?", hear("yes"), hear("no"));
      Xrm.Utility.openEntityForm("fab_depot", depot.id);
    });
    expect(heard).toEqual(["closed", "no"]);
    expect(form.dialogs.map(({ type, text }) => `${type} ${text}`)).toEqual([
      "alert Closed",
      "confirm Open it?",
      "openForm fab_depot",
    ]);
    expect(form.warnings[1]).toBe("Xrm.Utility.confirmDialog is deprecated. Use Xrm.Navigation.openConfirmDialog.");
  });

  it("include a grid's command on a form, which gets no rows", async () => {
    const command = jasmine.createSpy("command");
    const parameters = ["SelectedControlSelectedItemIds", "SelectedControlSelectedItemCount", "PrimaryControlId"];
    await openDepot().form.run(command, { parameters });
    expect(command).toHaveBeenCalledOnceWith([], 0, jasmine.any(String));
  });

  describe("with a sloppy argument", () => {
    const dover = `<fetch><entity name="fab_town"><attribute name="fab_name"/>
      <filter><condition attribute="fab_name" operator="eq" value="Dover"/></filter></entity></fetch>`;
    const sloppy = {
      "setVisible(null)": [
        (form) => form.control("fab_code").setVisible(null),
        (form) => form.control("fab_code").getVisible(),
        false,
      ],
      "a choice as text": [
        (form) => form.attribute("fab_size").setValue("2"),
        (form) => form.attribute("fab_size").getText(),
        "Large",
      ],
      "a level in capitals": [
        (form) => form.attribute("fab_code").setRequiredLevel("Required"),
        (form) => form.attribute("fab_code").getRequiredLevel(),
        "required",
      ],
      "a view whose id is no GUID": [
        (form) => form.control("fab_townid").addCustomView("ports", "fab_town", "Ports", dover, "", true),
        async (form) => names(await form.search("fab_townid")),
        ["Dover"],
      ],
      "a view without a layout": [
        (form) => form.control("fab_townid").addCustomView(guid(5), "fab_town", "Ports", dover, null, true),
        async (form) => names(await form.search("fab_townid")),
        ["Dover"],
      ],
    };
    for (const [name, [call, read, result]] of Object.entries(sloppy)) {
      it(`${name} is refused, or with looseArguments taken with a warning`, async () => {
        expect(() => call(openDepot().form)).toThrowError(TypeError);
        const { form } = openDepot({ assume: { looseArguments: true } });
        call(form);
        expect([await read(form), form.warnings.length]).toEqual([result, 1]);
      });
    }
  });
});
