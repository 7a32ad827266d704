import { Filter, XrmQuery } from "@delegateas/xrmquery";
import { filterLocalities } from "./by-hand.mjs";

export function onLoad(context) {
  filterLocalities(context.getFormContext(), (state, county) =>
    XrmQuery.retrieveMultiple((tables) => tables.fw_localities)
      .select((row) => [row.fw_localityid, row.fw_name])
      .filter((row) => Filter.equals(row.fw_stateid_guid, Filter.makeGuid(state)))
      .andFilter((row) => Filter.equals(row.fw_countyid_guid, Filter.makeGuid(county)))
      .andFilter((row) => Filter.equals(row.statecode, 0))
      .top(2)
      .execute(),
  );
}
