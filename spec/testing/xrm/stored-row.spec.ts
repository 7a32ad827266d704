import { createForm } from "xrm-formwright/testing";
import formXml from "../../solution/depot-form.xml";
import { account, alnwick, contact, depot, guid, names, north, openDepot, otherDepot } from "./depot-org.js";

describe("A mock form over an organisation", () => {
  const stored = (org, id = depot.id) => org.rows("fab_depot").find((row) => row.fab_depotid === id);

  it("opens a stored row clean", () => {
    const { form } = openDepot({ id: `{${depot.id.toUpperCase()}}` });
    const { entity } = form.formContext.data;
    expect(form.attribute("fab_townid").getValue()).toEqual([{ ...alnwick, id: `{${alnwick.id.toUpperCase()}}` }]);
    expect([entity.getPrimaryAttributeValue(), entity.getIsDirty()]).toEqual(["Quay", false]);
  });

  it("opens an inactive row disabled", async () => {
    const { form } = openDepot({ id: otherDepot.id });
    expect(form.formContext.ui.getFormType()).toBe(4);
    await expectAsync(form.change("fab_name", "x")).toBeRejectedWithError(/the row is inactive/);
  });

  it("names a missing row, table or column", () => {
    expect(() => openDepot({ id: guid(404) })).toThrowError(/has no fab_depot with the id/);
    expect(() => openDepot({ table: "fab_depots" })).toThrowError(/fab_depots.*fab_region/s);
    expect(() => openDepot({ columns: ["fab_nmae"] })).toThrowError(/"fab_nmae".*fab_name/);
  });

  it("gives a new row its defaults", () => {
    const { form, org } = openDepot({ columns: ["fab_size", "statecode", "statuscode", "ownerid"] });
    const [size, state, status, owner] = form.formContext.getAttribute().map((attribute) => attribute.getValue());
    expect([size, state, status, names(owner)]).toEqual([1, 0, 1, [org.user.name]]);
  });

  it("holds a user to the metadata's limits", async () => {
    const { form } = openDepot({ columns: ["fab_code", "fab_bays", "createdon"] });
    await expectAsync(form.change("fab_code", "sixsix")).toBeRejectedWithError(/at most 5 characters/);
    await expectAsync(form.change("fab_bays", 10)).toBeRejectedWithError(/from 0 to 9/);
    form.control("createdon").setDisabled(false);
    await expectAsync(form.change("createdon", new Date())).toBeRejectedWithError(/cannot be written/);
  });

  it("saves each type of value, and opens it again the same", async () => {
    const values = {
      fab_name: "O'Brien & <Sons>",
      fab_bays: 0,
      fab_size: 2,
      fab_goods: [1, 2],
      fab_opened: new Date(2031, 2, 9),
      fab_checked: new Date("2031-03-09T23:30:00Z"),
      fab_closes: new Date(2031, 2, 9, 17),
      fab_townid: alnwick,
      fab_customerid: account,
    };
    const { form, org } = openDepot({ values });
    const read = ({ formContext }) => Object.keys(values).map((name) => formContext.getAttribute(name).getValue());
    const entered = read(form);
    const { id } = await form.save();
    const dates = { fab_opened: "2031-03-09", fab_checked: "2031-03-09T23:30:00Z", fab_closes: "2031-03-09T17:00:00Z" };
    expect(stored(org, id)).toEqual(jasmine.objectContaining({ ...values, ...dates }));
    expect(read(createForm({ org, table: "fab_depot", columns: Object.keys(values), id }))).toEqual(entered);
  });

  it("clears lookups, whichever table they pointed at", async () => {
    const { form, org } = openDepot({ id: depot.id });
    await form.change("fab_townid", null);
    await form.change("fab_customerid", null);
    await form.save();
    expect([stored(org).fab_townid, stored(org).fab_customerid]).toEqual([null, null]);
  });

  it("sends only what changed, and fires OnChange for what the server brings", async () => {
    const { form, org } = openDepot({ id: depot.id });
    const changed = [];
    form.formContext.getAttribute().forEach((a) => a.addOnChange(() => changed.push(a.getName())));
    await form.Xrm.WebApi.updateRecord("fab_depot", depot.id, { fab_code: "ELSE" });
    form.attribute("fab_name").setValue("Mine");
    await form.save();
    expect([stored(org).fab_name, form.attribute("fab_code").getValue()]).toEqual(["Mine", "ELSE"]);
    expect(changed).toEqual(["fab_code"]);
  });

  it("follows the submit mode", async () => {
    const { form, org } = openDepot({ id: depot.id });
    await form.Xrm.WebApi.updateRecord("fab_depot", depot.id, { fab_code: "ELSE" });
    form.attribute("fab_code").setSubmitMode("always");
    form.attribute("fab_name").setSubmitMode("never");
    form.attribute("fab_name").setValue("Mine");
    await form.save();
    expect([stored(org).fab_name, stored(org).fab_code]).toEqual(["Quay", "Q"]);
  });

  it("sends a disabled control's value, unless told otherwise", async () => {
    const save = async (submitDisabledValues) => {
      const { form, org } = openDepot({ id: depot.id, values: { fab_name: "Mine" }, assume: { submitDisabledValues } });
      form.control("fab_name").setDisabled(true);
      await form.save();
      return stored(org).fab_name;
    };
    expect([await save(true), await save(false)]).toEqual(["Mine", "Quay"]);
  });

  it("keeps the user's changes when the organisation refuses", async () => {
    const { form } = openDepot({ values: { fab_code: "Q" } });
    const outcomes = [];
    form.formContext.data.entity.addOnPostSave((context) => outcomes.push(context.getEventArgs().getIsSaveSuccess()));
    expect(await form.save()).toEqual({ saved: false, reason: "refused", message: jasmine.any(String) });
    expect(form.attribute("fab_code").getIsDirty()).toBeTrue();
    await form.change("fab_code", "NEW");
    await form.save();
    expect(outcomes).toEqual([false, true]);
  });

  it("creates one row from two saves that overlap", async () => {
    const { form, org } = openDepot({ values: { fab_name: "New" } });
    const [first, second] = await Promise.all([form.save(), form.save()]);
    expect(second).toEqual(first);
    expect(org.rows("fab_depot")).toHaveSize(3);
  });

  it("drops unsaved changes on a refresh, unless it saves first", async () => {
    const { form, org } = openDepot({ id: depot.id });
    await form.change("fab_name", "Dropped");
    await form.refresh();
    expect(form.attribute("fab_name").getValue()).toBe("Quay");
    await form.change("fab_name", "Kept");
    await form.run((formContext) => void formContext.data.refresh(true));
    expect([stored(org).fab_name, form.refreshes]).toEqual(["Kept", 1]);
  });

  for (const partiesReplaceAllRoles of [false, true]) {
    it(`saves and empties party lists where partiesReplaceAllRoles is ${partiesReplaceAllRoles}`, async () => {
      const { org } = openDepot({}, { assume: { partiesReplaceAllRoles } });
      const values = { to: [contact, "kim@example.org"], cc: [account], bcc: [contact] };
      const { id } = await createForm({ org, table: "email", columns: Object.keys(values), values }).save();
      const form = createForm({ org, table: "email", columns: ["to", "cc"], id });
      expect(names(form.attribute("to").getValue())).toEqual(["Kim Ito", "kim@example.org"]);
      await form.change("cc", null);
      await form.save();
      const [{ to, cc, bcc }] = org.rows("email");
      expect([to, cc ?? [], bcc]).toEqual([values.to, [], values.bcc]);
    });
  }

  it("shows the lookup's row in a quick view whose columns the test gave", async () => {
    const { form } = openDepot({ formXml, quickViews: { region_card: ["fab_name"] } });
    const view = form.formContext.ui.quickForms.get("region_card");
    expect([view.isLoaded(), view.getControl("fab_name")]).toEqual([false, null]);
    await form.change("fab_regionid", north);
    expect([view.isLoaded(), view.getControl("fab_name").getAttribute().getValue()]).toEqual([true, "North"]);
    expect(() => openDepot({ formXml }).form.control("region_card").getControl(0)).toThrowError(/^not simulated/);
  });
});
