import { getLookup, getValue, setDisabled, setRequired, setValue, setVisible } from "xrm-formwright";
import { createForm } from "xrm-formwright/testing";
import { braced, ito, setUp } from "../../support/organisation.js";
import { ashby, birchEast, openVisit, savedVisit } from "../../support/places.js";

describe("form values", () => {
  it("are read as the client reads them", () => {
    const { formContext } = openVisit({ id: savedVisit.id });
    expect([getLookup(formContext, "fab_townid"), getValue(formContext, "fab_townid")]).toEqual([birchEast, birchEast]);
    expect([getLookup(formContext, "fab_emailid"), getValue(formContext, "fab_name")]).toEqual([null, "Saved"]);
  });

  it("take a row that the client has read", async () => {
    const { api, formContext } = openVisit();
    const values = { fab_townid: ashby, fab_day: new Date(2031, 2, 9), fab_tags: [1, 2], fab_emailid: null };
    const row = await api.create("fab_visit", values, { select: Object.keys(values) });
    for (const [column, value] of Object.entries(values)) {
      setValue(formContext, column, row[column]);
      expect(getValue(formContext, column)).toEqual(value);
    }
  });

  it("go round through a party list, addresses included", () => {
    const { formContext } = createForm({ org: setUp().org, table: "email", columns: ["to"] });
    setValue(formContext, "to", [ito, "kim@example.org"]);
    expect(getValue(formContext, "to")).toEqual([ito, "kim@example.org"]);
  });

  it("fire OnChange only when asked, and only for a change", () => {
    const { form, formContext } = openVisit({
      values: { fab_townid: ashby, fab_day: new Date(2031, 2, 9), fab_tags: [1, 2] },
    });
    const handler = jasmine.createSpy();
    const same = {
      fab_townid: [{ ...ashby, id: braced(ashby.id) }],
      fab_day: new Date(2031, 2, 9),
      fab_tags: [2, 1],
      fab_name: "",
      fab_emailid: [],
    };
    for (const [column, value] of Object.entries(same)) {
      form.attribute(column).addOnChange(handler);
      expect(setValue(formContext, column, value, { fireOnChange: true })).toBeFalse();
    }
    expect(setValue(formContext, "fab_name", "a")).toBeTrue();
    expect(handler).not.toHaveBeenCalled();
    setValue(formContext, "fab_townid", birchEast, { fireOnChange: true });
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it("name a column or a value that is wrong", () => {
    const { formContext } = openVisit();
    expect(() => getValue(formContext, "fab_zip")).toThrowError("fab_zip is not on the form");
    expect(() => getLookup(formContext, "fab_name")).toThrowError("fab_name is not a lookup");
    expect(() => setValue(formContext, "fab_name", undefined)).toThrowError(/fab_name is undefined/);
    expect(() => setValue(formContext, "fab_day", new Date("soon"))).toThrowError(/fab_day is Invalid Date/);
    expect(() => setValue(formContext, "fab_name", Number("many"))).toThrowError(/fab_name is NaN/);
    expect(() => setValue(formContext, "fab_townid", ashby.id)).toThrowError(
      /fab_townid takes \{ entityType, id, name \}/,
    );
  });
});

describe("setDisabled, setVisible and setRequired", () => {
  it("reach all of a column's controls", () => {
    const { form, formContext } = openVisit({
      town: ["fab_townid", "header_fab_townid", { name: "fab_townid", place: "quickview" }],
    });
    const states = () =>
      ["fab_townid", "header_fab_townid"].map((name) => [
        form.control(name).getDisabled(),
        form.control(name).getVisible(),
      ]);
    for (const on of [true, false]) {
      setDisabled(formContext, "fab_townid", on);
      setVisible(formContext, "fab_townid", on);
      expect(states()).toEqual([
        [on, on],
        [on, on],
      ]);
    }
    const levels = [true, "recommended", false].map(
      (level) => (setRequired(formContext, "fab_townid", level), form.attribute("fab_townid").getRequiredLevel()),
    );
    expect(levels).toEqual(["required", "recommended", "none"]);
  });
});
