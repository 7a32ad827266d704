import type { Lookup } from "../../dataverse/door.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { sendRequest } from "../service-request.js";
import { describeTable } from "./app/entity-metadata.js";
import { createGlobalContext } from "./app/global-context.js";
import { retiredUtilityMembers } from "./app/retired-utility.js";
import { textOf } from "./arguments.js";
import { chosenItems } from "./device.js";
import { rowPathOf, tableOf } from "./web-api-table.js";

const GAPS = ["getAllowedStatusTransitions", "getLearningPathAttributeName"];

export function createUtility(form: FormState): Xrm.Utility {
  const globalContext = createGlobalContext(form);
  const members = {
    ...retiredUtilityMembers(form),
    getGlobalContext: () => globalContext,
    getEntitySetName(table: string) {
      form.discourage("undocumented", "Xrm.Utility.getEntitySetName", "Xrm.Utility.getEntityMetadata");
      return (form.backend?.findTable(table) ?? form.notGiven(`the table ${table}, which the metadata lacks`)).entitySet;
    },
    // No grid stands behind a mock form.
    refreshParentGrid: () => form.changed(),
    async invokeProcessAction(name: string, { Target: target, ...body }: { Target?: Lookup } = {}) {
      const backend = form.requireBackend("invokeProcessAction");
      const row = target && `${await rowPathOf(backend, target.entityType, target.id)}/Microsoft.Dynamics.CRM.`;
      return sendRequest(backend.fetch, backend.url, { method: "POST", path: (row ?? "") + encodeURIComponent(name), body });
    },
    getPageContext: () => ({
      input: {
        pageType: "entityrecord",
        entityName: form.options.table,
        entityId: form.id ? form.spellId(form.id) : undefined,
        formId: form.definition.id,
      },
    }),
    showProgressIndicator(message: unknown) {
      const progress = textOf(form, "showProgressIndicator", message);
      form.progressMessages.push(progress);
      form.update(form, { progress });
    },
    closeProgressIndicator: () => form.update(form, { progress: null }),
    getResourceString(webResource: string, key: string) {
      const texts = new Map(Object.entries(form.options.resources ?? {})).get(webResource);
      if (!texts) form.notGiven(`the texts of ${webResource}. Pass them to createForm in resources. In a project, the RESX must be well-formed, and among the "dependencies" of the script.`);
      return Object.hasOwn(texts, key) ? texts[key] : null;
    },
    async lookupObjects(options: Xrm.LookupOptions) {
      const dialog = form.showDialog("lookupObjects", options.entityTypes.join(", "), options);
      const rows = await chosenItems<Lookup>(form, dialog, options.allowMultiSelect);
      return rows.map((row) => form.spellLookup(row));
    },
    async getEntityMetadata(name: string, columns?: string[] | string | null) {
      return describeTable(form, await tableOf(form.requireBackend("getEntityMetadata"), name), [columns ?? []].flat());
    },
  };
  return withGaps(form, "Xrm.Utility", members, GAPS);
}

