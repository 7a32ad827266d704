import type { Column, Label, Lookup, Table } from "../../dataverse/door.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { sendRequest } from "../service-request.js";
import { createGlobalContext } from "./app/global-context.js";
import { retiredUtilityMembers } from "./app/retired-utility.js";
import { textOf } from "./arguments.js";
import { createCollection } from "./collection.js";
import { chosenItems } from "./device.js";
import { rowPathOf, tableOf } from "./web-api-table.js";

const GAPS = ["getAllowedStatusTransitions", "getLearningPathAttributeName"];
/** In the order of their numbers. */
const ATTRIBUTE_TYPES = (
  "Boolean Customer DateTime Decimal Double Integer Lookup Memo Money Owner PartyList Picklist State Status String " +
  "Uniqueidentifier CalendarRules Virtual BigInt ManagedProperty EntityName"
).split(" ");
const DATE_BEHAVIORS = ["UserLocal", "DateOnly", "TimeZoneIndependent"];

export function createUtility(form: FormState): Xrm.Utility {
  const globalContext = createGlobalContext(form);
  const members = {
    ...retiredUtilityMembers(form),
    getGlobalContext: () => globalContext,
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
      if (!texts) form.notGiven(`the texts of ${webResource}. Pass them to createForm in resources. In a project, add the RESX to the "dependencies" of the script.`);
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

/** The platform gives no relationships here, and only the columns that were asked for. */
function describeTable(form: FormState, table: Table, names: string[]): object {
  const flags = Object.entries(table.definition).filter(([, value]) => typeof value !== "object");
  const columns = names.flatMap((name) => table.columns.get(name) ?? []).map((column) => describeColumn(table, column));
  return {
    ...Object.fromEntries(flags),
    DisplayName: table.label,
    DisplayCollectionName: (table.definition.DisplayCollectionName as Label | undefined)?.UserLocalizedLabel?.Label,
    Attributes: createCollection(form, 
      () => [...columns],
      (column) => column.LogicalName,
    ),
  };
}

function describeColumn(table: Table, column: Column): { LogicalName: string; [property: string]: unknown } {
  const options = column.options?.map(({ value, label }) => [value, { text: label, value }]);
  return {
    LogicalName: column.name,
    EntityLogicalName: table.name,
    DisplayName: column.label,
    AttributeType: ATTRIBUTE_TYPES.indexOf(column.attributeType),
    // Public scripts read these two, which Microsoft does not document.
    attributeDescriptor: {
      Targets: column.targets && [...column.targets],
      Behavior: column.behavior && DATE_BEHAVIORS.indexOf(column.behavior) + 1,
    },
    ...(options && { OptionSet: Object.fromEntries(options), DefaultFormValue: column.defaultValue }),
  };
}
