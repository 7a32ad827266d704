import { setMetadataCache, XrmContextDataverseClient } from "dataverse-ify";
import { filterLocalities } from "./by-hand.mjs";

export function onLoad(context) {
  const names = { logicalName: "fw_locality", collectionName: "fw_localities", primaryIdAttribute: "fw_localityid" };
  setMetadataCache({ entities: { fw_locality: { ...names, typeName: "mscrm.fw_locality", attributeTypes: {} } } });
  const api = new XrmContextDataverseClient(globalThis.Xrm.WebApi);
  filterLocalities(context.getFormContext(), async (state, county) => {
    const filter = `_fw_stateid_value eq ${state} and _fw_countyid_value eq ${county} and statecode eq 0`;
    const query = `?$select=fw_name&$filter=${filter}&$top=2`;
    return (await api.retrieveMultiple(query, { logicalName: "fw_locality" })).entities;
  });
}
