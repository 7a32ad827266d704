import { DynamicsWebApi } from "dynamics-web-api";
import { filterLocalities } from "./by-hand.mjs";

export function onLoad(context) {
  const api = new DynamicsWebApi();
  filterLocalities(context.getFormContext(), async (state, county) => {
    const filter = `_fw_stateid_value eq ${state} and _fw_countyid_value eq ${county} and statecode eq 0`;
    return (await api.retrieveMultiple({ collection: "fw_localities", select: ["fw_name"], filter, top: 2 })).value;
  });
}
