import type { Table } from "../../dataverse/door.js";
import { plainGuid } from "../../../solution/door.js";
import { fetchXmlIn, type RowMethods } from "../api/web-api-rows.js";
import { tableOf } from "../api/web-api-table.js";
import type { FormState } from "../model/form-state.js";
import { checkOfflineFetch } from "./fetch-limits.js";
import { toServiceOptions } from "./odata-limits.js";
import { requireInProfile } from "./profile.js";

/** `Xrm.WebApi.offline`: what is within the store's limits is passed on to `rows`. */
export function createOfflineStore(form: FormState, rows: RowMethods): RowMethods {
  const open = async (name: string): Promise<Table> => {
    const table = await tableOf(form.requireBackend("Xrm.WebApi"), name);
    requireInProfile(form, table.name);
    return table;
  };
  return {
    createRecord: async (name, body) => rows.createRecord(name, withBindings(form, await open(name), body)),
    updateRecord: async (name, id, body) => rows.updateRecord(name, id, withBindings(form, await open(name), body)),
    deleteRecord: (name, id) => open(name).then(() => rows.deleteRecord(name, id)),
    retrieveRecord: async (name, id, options) =>
      rows.retrieveRecord(name, id, toServiceOptions(form, await open(name), options ?? "")),
    async retrieveMultipleRecords(name, options, maxPageSize) {
      const table = await open(name);
      const xml = fetchXmlIn(options ?? "");
      if (xml !== undefined) checkOfflineFetch(form, table, xml);
      const query = xml === undefined ? toServiceOptions(form, table, options ?? "") : options;
      const { fetchXmlPagingCookie: _cookie, ...page } = await rows.retrieveMultipleRecords(name, query, maxPageSize);
      return page;
    },
  };
}

/** The store still takes a lookup as `column: { logicalname, id }`. */
function withBindings(form: FormState, table: Table, body: object): object {
  const entries = Object.entries(body ?? {}).map(([name, value]: [string, unknown]) => {
    const { logicalname, id } = (value ?? {}) as { logicalname?: string; id?: string };
    const relationship = table.definition.ManyToOneRelationships?.find(
      ({ ReferencingAttribute, ReferencedEntity }) => ReferencingAttribute === name && ReferencedEntity === logicalname,
    );
    const target = relationship && form.backend?.findTable(relationship.ReferencedEntity);
    if (!target) return [name, value];
    form.discourage("deprecated", "A lookup written as { logicalname, id }", "@odata.bind");
    return [
      `${relationship.ReferencingEntityNavigationPropertyName}@odata.bind`,
      `/${target.entitySet}(${plainGuid(id)})`,
    ];
  });
  return Object.fromEntries(entries) as object;
}
