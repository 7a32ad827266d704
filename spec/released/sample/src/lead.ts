import {
  addAsyncPreSearch,
  createClient,
  filterLookup,
  getLookup,
  getValue,
  setRequired,
  toFetchFilter,
} from "xrm-formwright";
import { lead_fw_calltype } from "../generated/choices.js";
import type { LeadForm } from "../generated/forms.js";
import { campaign, contact, fw_county, fw_locality } from "../generated/tables.js";

// With generated tables, the compiler checks their names, and the client asks for no metadata.
const api = createClient({ schema: { campaign, contact, fw_county, fw_locality } });

export function onLoad(context: Xrm.Events.EventContext): void {
  const formContext = context.getFormContext() as LeadForm;

  filterLookup({ formContext, api, control: "fw_countyid", tiers: [{ fw_stateid: "fw_stateid" }] });

  // The county's localities, or the state's if the county has none. A county's only locality is filled in.
  filterLookup({
    formContext,
    api,
    control: "fw_localityid",
    tiers: [{ fw_stateid: "fw_stateid", fw_countyid: "fw_countyid" }, { fw_stateid: "fw_stateid" }],
    autoSelect: true,
  });

  // The contacts with the lead's full name, or else those with its last name.
  filterLookup({
    formContext,
    api,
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
      const chosen = getLookup(formContext, "campaignid");
      const fw_calltype = getValue(formContext, "fw_calltype");
      if (!chosen || fw_calltype === null) return null;
      const { fw_tier } = await api.get("campaign", chosen.id, { select: ["fw_tier"], signal });
      return toFetchFilter({ fw_tier, fw_calltype });
    },
  });

  onCallTypeChange(context);
}

export function onCallTypeChange(context: Xrm.Events.EventContext): void {
  const formContext = context.getFormContext() as LeadForm;
  setRequired(formContext, "fw_installfeeid", getValue(formContext, "fw_calltype") === lead_fw_calltype.Installation);
}
