import { addAsyncPreSearch, applyRules, filterLookup, getRelated, getValue, toFetchFilter } from "xrm-formwright";
import { lead_fw_calltype } from "../generated/choices.js";
import type { LeadForm } from "../generated/forms.js";

const { Enquiry, Installation } = lead_fw_calltype;

export function onLoad(context: Xrm.Events.EventContext): void {
  const formContext = context.getFormContext() as LeadForm;

  applyRules({
    formContext,
    sections: { fee: { visible: { fw_calltype: { ne: Enquiry } } } },
    columns: {
      fw_installfeeid: { required: { fw_calltype: Installation }, clearWhenHidden: true },
      telephone1: {
        value: async ({ related }) => (await related("parentcontactid", ["telephone1"]))?.telephone1,
        error: ({ values }) => /[a-z]/i.test(values.telephone1 ?? "") && "A phone number has no letters.",
      },
    },
  });

  filterLookup({ formContext, control: "fw_countyid", tiers: [{ fw_stateid: "fw_stateid" }] });

  // The county's localities, or the state's if the county has none. A county's only locality is filled in.
  filterLookup({
    formContext,
    control: "fw_localityid",
    tiers: [{ fw_stateid: "fw_stateid", fw_countyid: "fw_countyid" }, { fw_stateid: "fw_stateid" }],
    autoSelect: true,
  });

  // The contacts with the lead's full name, or else those with its last name.
  filterLookup({
    formContext,
    control: "parentcontactid",
    tiers: [{ firstname: "firstname", lastname: "lastname" }, { lastname: "lastname" }],
    whenEmpty: "all",
  });

  // Fees go by the campaign's tier, which is not on the form. The lookup is locked while it is read.
  addAsyncPreSearch({
    formContext,
    control: "fw_installfeeid",
    triggeringAttributes: ["campaignid", "fw_calltype"],
    async getFilter({ signal }) {
      const fw_calltype = getValue(formContext, "fw_calltype");
      if (fw_calltype === null) return null;
      const campaign = await getRelated(formContext, "campaignid", ["fw_tier"], { signal });
      return campaign && toFetchFilter({ fw_tier: campaign.fw_tier, fw_calltype });
    },
  });
}
