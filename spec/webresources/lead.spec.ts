import formXml from "../../webresources/forms/lead.xml";
import ribbonXml from "../../webresources/ribbons/lead.xml";
import * as Lead from "../../webresources/src/lead.js";
import * as LocalityNote from "../../webresources/src/locality-note.js";
import { chosen, createOrg, offered, openForm } from "./sample.js";

describe("the sample's Lead form", () => {
  let org, form;
  beforeEach(async () => {
    org = createOrg();
    form = await openForm({ org, formXml, ribbonXml, scripts: { Fw: { Lead, LocalityNote } } });
  });

  it("clears the county and the locality when the state changes", async () => {
    await form.pick("fw_stateid", "Northmoor");
    await form.pick("fw_countyid", "Alder");
    await form.pick("fw_stateid", "Southvale");
    expect([chosen(form, "fw_countyid"), chosen(form, "fw_localityid")]).toEqual([null, null]);
  });

  describe("installation fee", () => {
    it("goes by the campaign's tier and the call type", async () => {
      await form.pick("campaignid", "Fibre launch");
      await form.change("fw_calltype", "Relocation");
      expect(await offered(form, "fw_installfeeid")).toEqual(["Premium relocation"]);
      await form.pick("campaignid", "Spring mailing");
      expect(await offered(form, "fw_installfeeid")).toEqual(["Standard relocation"]);
    });

    it("is not filtered until both are there", async () => {
      await form.pick("campaignid", "Fibre launch");
      expect(await offered(form, "fw_installfeeid")).toHaveSize(5);
    });

    it("is required for an installation only", async () => {
      await form.change("fw_calltype", "Installation");
      expect((await form.save()).reason).toBe("required");
      await form.change("fw_calltype", "Enquiry");
      expect((await form.save()).saved).toBeTrue();
    });
  });

  describe("existing contact", () => {
    it("goes by the full name, which stays text", async () => {
      await form.change("firstname", "Pat");
      await form.change("lastname", "O'Brien & <Sons>");
      expect(await offered(form, "parentcontactid")).toEqual(["Pat O'Brien & <Sons>"]);
    });

    it("goes by the last name when nobody has the full name", async () => {
      await form.change("firstname", "Jo");
      await form.change("lastname", "O'Brien & <Sons>");
      expect(await offered(form, "parentcontactid")).toEqual(["Pat O'Brien & <Sons>", "Sam O'Brien & <Sons>"]);
    });

    it("is not filtered without a last name", async () => {
      expect(await offered(form, "parentcontactid")).toHaveSize(4);
    });
  });

  describe("note command", () => {
    it("binds a note to the chosen locality", async () => {
      await form.change("subject", "Fibre for a mill");
      await form.pick("fw_stateid", "Isle of Wren");
      await form.pick("fw_localityid", "Port Wren");
      await form.run("Add locality note");
      const objectid = jasmine.objectContaining({ entityType: "fw_locality", name: "Port Wren" });
      expect(org.rows("annotation")).toEqual([jasmine.objectContaining({ notetext: "Fibre for a mill", objectid })]);
      expect(form.dialogs.at(-1).text).toBe("The note was added to Port Wren.");
    });

    it("asks for a locality first", async () => {
      await form.run("Add locality note");
      expect(form.dialogs.at(-1).text).toBe("Choose a locality first.");
      expect(org.rows("annotation")).toEqual([]);
    });
  });
});
