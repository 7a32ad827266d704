// The locality logic in the older style: Xrm.Page, entity set names and filters written by hand.
// In lead.ts, one call of filterLookup does this, and also clears a locality that no longer fits.
import { CommonLib, CrmWebApiLib } from "xrm-formwright/classic";

interface Locality {
  fw_localityid: string;
  fw_name: string;
}

const TRIGGERS = ["fw_stateid", "fw_countyid"];

export function onLoad(): void {
  CommonLib.addAsyncPreSearch({
    control: "fw_localityid",
    filteringEntity: "fw_locality",
    triggeringAttributes: TRIGGERS,
    async getFilter({ formContext, signal }) {
      const stateId = CommonLib.getSelectedLookupId("fw_stateid");
      const countyId = CommonLib.getSelectedLookupId("fw_countyid");
      // This also runs on opening, which must not change a saved lead.
      const isEdited = TRIGGERS.some((column) => formContext.getAttribute(column)?.getIsDirty());

      const localities = stateId && countyId ? await findLocalities(stateId, countyId) : [];
      // The user may have chosen another county meanwhile.
      signal.throwIfAborted();

      const [only] = localities.length === 1 ? localities : [];
      if (only && isEdited) {
        CommonLib.setValue("fw_localityid", { entityType: "fw_locality", id: only.fw_localityid, name: only.fw_name });
      }

      if (!stateId) return `<filter><condition attribute="fw_localityid" operator="null"/></filter>`;
      const inState = `<condition attribute="fw_stateid" operator="eq" value="${stateId}"/>`;
      const inCounty = `<condition attribute="fw_countyid" operator="eq" value="${countyId}"/>`;
      return `<filter>${inState}${localities.length > 0 ? inCounty : ""}</filter>`;
    },
  });
}

async function findLocalities(stateId: string, countyId: string): Promise<Locality[]> {
  const { List } = await CrmWebApiLib.getList<Locality>("fw_localities", {
    Select: ["fw_localityid", "fw_name"],
    Filter: `_fw_stateid_value eq ${stateId} and _fw_countyid_value eq ${countyId}`,
    Top: 2,
  });
  return List;
}
