import formXml from "../../webresources/forms/lead.xml";
import * as Lead from "../../webresources/src/lead.js";
import { chosen, openForm, SAVED_LEAD } from "./sample.js";

const openLead = (options?) => openForm({ formXml, scripts: { Fw: { Lead } }, ...options });

describe("the rules of the sample's Lead form", () => {
  it("hide and empty the fee for an enquiry", async () => {
    const form = await openLead();
    const fee = form.formContext.ui.tabs.get("summary").sections.get("fee");
    await form.change("fw_calltype", "Relocation");
    await form.pick("fw_installfeeid", "Premium relocation");
    await form.change("fw_calltype", "Enquiry");
    expect([fee.getVisible(), chosen(form, "fw_installfeeid")]).toEqual([false, null]);
    await form.change("fw_calltype", "Installation");
    expect(fee.getVisible()).toBeTrue();
  });

  it("copy the contact's phone number", async () => {
    const form = await openLead({ id: SAVED_LEAD });
    await form.pick("parentcontactid", "Pat O'Brien & <Sons>");
    expect(form.attribute("telephone1").getValue()).toBe("555-0142");
  });

  it("block the save while the phone number has letters", async () => {
    const form = await openLead({ id: SAVED_LEAD });
    await form.change("telephone1", "ask Pat");
    expect((await form.save()).saved).toBeFalse();
    await form.change("telephone1", "555-0199");
    expect((await form.save()).saved).toBeTrue();
  });
});
