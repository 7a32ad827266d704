import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";

const ID = "0a1b2c3d-0000-4000-8000-00000000000a";
const BRACED = `{${ID.toUpperCase()}}`;

describe("A mock form's attributes", () => {
  const columns = [
    { name: "name", type: "text" },
    { name: "bays", type: "integer" },
    { name: "opened", type: "datetime" },
    { name: "size", options: { 1: "Small", 2: "Large" } },
    { name: "goods", type: "choices", options: { 1: "Dry", 2: "Cold" } },
    { name: "townid", targets: ["town"] },
  ];
  const open = (options) => createForm({ table: "depot", columns, ...options });

  it("are null when empty, and null when absent", () => {
    const { formContext } = open();
    expect(formContext.getAttribute().map((attribute) => attribute.getValue())).toEqual(Array(6).fill(null));
    expect(formContext.getAttribute("nope")).toBeNull();
    expect(formContext.getControl("nope")).toBeNull();
  });

  it("are listed when a test asks for a wrong name", () => {
    expect(() => open().attribute("nmae")).toThrowError(/no attribute "nmae"\. There are: name, bays, opened/);
  });

  it("give their types by the platform's names", () => {
    const attributes = open().formContext.getAttribute();
    expect(attributes.map((attribute) => attribute.getAttributeType()).join(" ")).toBe(
      "string integer datetime optionset multiselectoptionset lookup",
    );
  });

  it("give the types of file and image columns", () => {
    const org = createDataverse({ metadata: [defineTable("depot", { columns: { plan: "file", photo: "image" } })] });
    const attributes = open({ org, columns: [{ name: "plan" }, { name: "photo" }] }).formContext.getAttribute();
    expect(attributes.map((attribute) => attribute.getAttributeType())).toEqual(["file", "image"]);
  });

  it("give a lookup as an array, with a braced upper-case id", () => {
    const values = { townid: { entityType: "town", id: ID, name: "Ely" } };
    expect(open({ values }).attribute("townid").getValue()).toEqual([{ entityType: "town", id: BRACED, name: "Ely" }]);
    expect(
      open({ values, assume: { bracedIds: false } })
        .attribute("townid")
        .getValue()[0].id,
    ).toBe(ID);
  });

  it("are dirty only while they differ from what was saved", () => {
    const form = open({ id: ID, values: { townid: { entityType: "town", id: ID } } });
    const town = form.attribute("townid");
    town.setValue(null);
    expect([town.getIsDirty(), form.formContext.data.entity.getIsDirty()]).toEqual([true, true]);
    town.setValue([{ entityType: "town", id: BRACED, name: "Other spelling" }]);
    expect([town.getIsDirty(), form.formContext.data.entity.getIsDirty()]).toEqual([false, false]);
  });

  it("hand out copies", () => {
    const form = open({ values: { opened: new Date(2031, 2, 9), goods: [1] } });
    form.attribute("opened").getValue().setFullYear(1999);
    form.attribute("goods").getValue().push(2);
    expect(form.attribute("opened").getValue()).toEqual(new Date(2031, 2, 9));
    expect(form.attribute("goods").getValue()).toEqual([1]);
  });

  it("refuse a value of the wrong shape", () => {
    const set = (name, value) => () => open().attribute(name).setValue(value);
    expect(set("name", 5)).toThrowError("name takes a string, not 5.");
    expect(set("bays", 1.5)).toThrowError(/whole number/);
    expect(set("bays", NaN)).toThrowError(/not NaN/);
    expect(set("opened", "2031-03-09")).toThrowError(/takes a Date/);
    expect(set("size", 3)).toThrowError("size has no option 3. It has: 1 (Small), 2 (Large).");
    expect(set("townid", { entityType: "town", id: ID })).toThrowError(/an array of one/);
    expect(set("townid", [{ entityType: "towns", id: ID }])).toThrowError(/cannot point at towns, only at town/);
  });

  it("give a choice's labels", async () => {
    const form = open();
    expect(form.attribute("size").getText()).toBeNull();
    await form.change("size", "Large");
    await form.change("goods", ["Cold", 1]);
    expect(form.attribute("size").getSelectedOption()).toEqual({ text: "Large", value: 2 });
    expect(form.attribute("goods").getText()).toEqual(["Dry", "Cold"]);
  });

  it("do not make up what neither metadata nor the test gave", () => {
    expect(() => open().attribute("name").getMaxLength()).toThrowError(/^not simulated: the maximum length of name/);
    expect(() => open().formContext.data.process.getActiveStage()).toThrowError(/^not simulated: data\.process/);
  });

  it("read null once the user has left", async () => {
    const form = open({ values: { name: "Ely" } });
    form.close();
    expect(form.attribute("name").getValue()).toBeNull();
    await expectAsync(form.change("name", "x")).toBeRejectedWithError(/the form is closed/);
    await expectAsync(form.save()).toBeRejectedWithError(/it is closed/);
  });
});

describe("createForm's options", () => {
  const refusals = [
    [{ table: undefined }, /table takes a string/],
    [{ columns: undefined }, /needs formXml or columns/],
    [{ columns: { name: "text" } }, /columns takes an array/],
    [{ readonly: true }, /no option of createForm named "readonly".*readOnly/],
    [{ assume: { stable: false } }, /no assumption named "stable".*stableFormContext/],
    [{ id: { id: ID } }, /id takes a string/],
    [{ columns: [{ name: "a", target: "town" }] }, /no option of the column a named "target"/],
    [{ columns: [{ name: "a", targets: "town" }] }, /targets of a take an array/],
    [{ columns: [{ name: "a", type: "string" }] }, /type of a takes "text" or/],
    [{ values: { nmae: "x" } }, /no attribute "nmae"/],
    [{ quickViews: { card: [] } }, /no quick view "card"/],
    [{ org: {} }, /the object that createDataverse returned/],
  ];
  for (const [options, message] of refusals) {
    it(`refuse ${JSON.stringify(options)}`, () => {
      expect(() => createForm({ table: "depot", columns: ["name"], ...options })).toThrowError(message);
    });
  }
});
