import type { ColumnType } from "./stated-column.js";

/** What a name alone tells of the platform's tables and columns, for those that nothing defines. */

function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

function byWord<Value>(lists: [Value, string][]): ReadonlyMap<string, Value> {
  return new Map(lists.flatMap(([value, list]) => words(list).map((word) => [word, value] as const)));
}

export const ACTIVITIES: ReadonlySet<string> = new Set(
  words(`activitypointer bulkoperation campaignactivity campaignresponse chat fax incidentresolution letter
  opportunityclose orderclose quoteclose recurringappointmentmaster serviceappointment socialactivity untrackedemail`),
);

/** Those that are not `name`. */
export const PRIMARY_NAMES = byWord([
  ["title", "contract contractdetail feedback goal incident kbarticle knowledgearticle queueitem subject template"],
  ["stagename", "processstage"],
  ["teamtemplatename", "teamtemplate"],
  ["fullname", "externalparty lead"],
  ["text", "post"],
]);

/** Those that are not the English plural. */
export const ENTITY_SETS: ReadonlyMap<string, string> = new Map([
  ["feedback", "feedback"],
  ["usersettings", "usersettingscollection"],
  ["webresource", "webresourceset"],
]);

export const COLUMN_TYPES = byWord<ColumnType>([
  ["state", "statecode"],
  ["status", "statuscode"],
  ["owner", "ownerid"],
  ["customer", "customerid parentcustomerid"],
  ["guid", "processid stageid"],
  ["entityname", "activitytypecode objecttypecode"],
  ["image", "entityimage"],
  ["datetime", "createdon modifiedon overriddencreatedon actualstart actualend scheduledstart scheduledend"],
]);

const LOOKUP_TARGETS = byWord([
  ["systemuser", "createdby createdonbehalfby modifiedby modifiedonbehalfby owninguser workerid salesrepid"],
  ["team", "owningteam"],
  ["businessunit", "owningbusinessunit"],
  ["contact", "responsiblecontactid record1id record2id"],
  ["opportunity", "qualifyingopportunityid"],
  ["incident", "originatingcaseid parentcaseid existingcase"],
  ["mailbox", "defaultmailbox"],
  ["connectionrole", "record1roleid record2roleid"],
  ["sla", "slainvokedid"],
]);

/** Standard tables that standard lookups are named after. */
const NAMESAKES = new Set(
  words(`account businessunit calendar campaign competitor contact contract contractdetail entitlement equipment incident
  invoice kbarticle knowledgearticle lead list mobileofflineprofile opportunity position pricelevel product queue quote
  salesorder service site sla subject systemuser team teamtemplate territory transactioncurrency uom uomschedule`),
);

/** The table that a standard lookup of that name points at. */
export function usualTarget(column: string): string | undefined {
  const [, stem = ""] = /^(?:parent|primary|originating|preferred|default)?(.+)id$/.exec(column) ?? [];
  return LOOKUP_TARGETS.get(column) ?? (NAMESAKES.has(stem) ? stem : undefined);
}

/** By object type code, which is how a solution gives the targets of some lookups. */
export const TABLES_BY_CODE: ReadonlyMap<number, string> = new Map([
  [1, "account"],
  [2, "contact"],
  [4, "lead"],
  [8, "systemuser"],
  [9, "team"],
  [10, "businessunit"],
  [2020, "queue"],
]);
