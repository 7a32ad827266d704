import { filterLocalities } from "./by-hand.mjs";

export function onLoad(context) {
  filterLocalities(context.getFormContext(), async (state, county) => {
    const filter = `_fw_stateid_value eq ${state} and _fw_countyid_value eq ${county} and statecode eq 0`;
    const query = `?$select=fw_name&$filter=${filter}&$top=2`;
    return (await globalThis.Xrm.WebApi.retrieveMultipleRecords("fw_locality", query)).entities;
  });
}
