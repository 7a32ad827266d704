import { filterLookup } from "xrm-formwright";

export function onLoad(context) {
  filterLookup({
    formContext: context.getFormContext(),
    control: "fw_localityid",
    tiers: [{ fw_stateid: "fw_stateid", fw_countyid: "fw_countyid" }, { fw_stateid: "fw_stateid" }],
    autoSelect: true,
  });
}
