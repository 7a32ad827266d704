import sinon from "sinon";
import { CrmWebApiLib } from "xrm-formwright/classic";
import { createForm, CrmWebApiLibStubs } from "xrm-formwright/testing";
import classicXml from "../../webresources/forms/lead-classic.xml";
import leadXml from "../../webresources/forms/lead.xml";
import * as LeadClassic from "../../webresources/src/lead-classic.js";
import * as Lead from "../../webresources/src/lead.js";
import { chosen, createOrg, offered, openForm, SAVED_LEAD } from "./sample.js";

const scripts = { Fw: { Lead, LeadClassic } };

async function leadIn(formXml, state, county?) {
  const form = await openForm({ formXml, scripts });
  await form.pick("fw_stateid", state);
  if (county) await form.pick("fw_countyid", county);
  return form;
}

for (const [script, formXml] of Object.entries({ "lead.ts": leadXml, "lead-classic.ts": classicXml })) {
  describe(`the locality in ${script}`, () => {
    it("is set when the county has exactly one", async () => {
      const form = await leadIn(formXml, "Northmoor", "Alder");
      expect(chosen(form, "fw_localityid")).toBe("Aldermouth");
    });

    it("is offered from the county when that has several", async () => {
      const form = await leadIn(formXml, "Northmoor", "Birch");
      expect(await offered(form, "fw_localityid")).toEqual(["Birch Falls", "Birchgate"]);
      expect(chosen(form, "fw_localityid")).toBeNull();
    });

    it("is offered from the state when the county has none", async () => {
      const form = await leadIn(formXml, "Northmoor", "Cedar");
      expect(await offered(form, "fw_localityid")).toEqual(["Aldermouth", "Birch Falls", "Birchgate"]);
      expect(chosen(form, "fw_localityid")).toBeNull();
    });

    it("is offered from the state, and not set, until there is a county", async () => {
      const form = await leadIn(formXml, "Isle of Wren");
      expect(await offered(form, "fw_localityid")).toEqual(["Port Wren"]);
      expect(chosen(form, "fw_localityid")).toBeNull();
    });

    it("is not offered without a state", async () => {
      expect(await offered(await openForm({ formXml, scripts }), "fw_localityid")).toEqual([]);
    });

    it("is locked during the query, and follows the last county when the first reply comes late", async () => {
      const org = createOrg();
      const form = await openForm({ org, formXml, scripts });
      await form.pick("fw_stateid", "Northmoor");
      const slow = org.hold("fw_localities");
      await form.pick("fw_countyid", "Alder");
      expect(form.control("fw_localityid").getDisabled()).toBeTrue();
      await form.pick("fw_countyid", "Birch");
      slow.release();
      await form.settled();
      expect(await offered(form, "fw_localityid")).toEqual(["Birch Falls", "Birchgate"]);
      expect(chosen(form, "fw_localityid")).toBeNull();
    });

    it("is filtered but left alone when a saved lead opens", async () => {
      const form = await openForm({ formXml, scripts, id: SAVED_LEAD });
      expect(await offered(form, "fw_localityid")).toEqual(["Aldermouth"]);
      expect(form.formContext.data.entity.getIsDirty()).toBeFalse();
    });
  });
}

const { defaultValuesUsingSelect } = CrmWebApiLibStubs.getList;
const stubs = {
  "a Jasmine spy": (count) =>
    spyOn(CrmWebApiLib, "getList").and.callFake((_, options) => defaultValuesUsingSelect(options, count)),
  "a Sinon stub": (count) =>
    sinon.stub(CrmWebApiLib, "getList").callsFake((_, options) => defaultValuesUsingSelect(options, count)),
};

for (const [stub, findRows] of Object.entries(stubs)) {
  describe(`the locality in lead-classic.ts, with ${stub} for getList and no organisation,`, () => {
    let form;
    const chooseCounty = () => form.change("fw_countyid", { entityType: "fw_county", id: "c1" });
    const filter = () => form.preSearch("fw_localityid")[0].xml;
    beforeEach(async () => {
      form = createForm({ table: "lead", formXml: classicXml, scripts });
      await form.load();
      await form.change("fw_stateid", { entityType: "fw_state", id: "s1" });
    });
    afterEach(() => sinon.restore());

    it("is set for one row", async () => {
      findRows(1);
      await chooseCounty();
      expect(chosen(form, "fw_localityid")).toBe("fw_name");
    });

    it("is filtered by state and county for several", async () => {
      findRows(2);
      await chooseCounty();
      expect(filter()).toMatch(/value="s1".*value="c1"/);
    });

    it("is filtered by state alone for none", async () => {
      findRows(0);
      await chooseCounty();
      expect(filter()).toBe('<filter><condition attribute="fw_stateid" operator="eq" value="s1"/></filter>');
    });
  });
}
