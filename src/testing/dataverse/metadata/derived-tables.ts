import { notSimulated } from "../errors.js";

/** Lists the rows of every activity table. */
export const ACTIVITY_POINTER = "activitypointer";

/** Tables that the platform fills when other rows are written, and the simulator does not. By name, the entity set. */
const UNFILLED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    attachment: "attachments",
    attribute: "attributes",
    audit: "audits",
    businessunitmap: "businessunitmaps",
    competitoraddress: "competitoraddresses",
    customeraddress: "customeraddresses",
    entity: "entities",
    fileattachment: "fileattachments",
    imagedescriptor: "imagedescriptors",
    internaladdress: "internaladdresses",
    leadaddress: "leadaddresses",
    organization: "organizations",
    principalobjectaccess: "principalobjectaccessset",
    publisheraddress: "publisheraddresses",
    stringmap: "stringmaps",
    systemuserprincipals: "systemuserprincipalsset",
    usersettings: "usersettingscollection",
  }),
);

/** Tables that are supplied only beside an activity table. By name, the entity set. */
const OF_ACTIVITIES: ReadonlyMap<string, string> = new Map([
  [ACTIVITY_POINTER, "activitypointers"],
  ["activityparty", "activityparties"],
]);

/** For a table that the metadata lacks, by its name or its entity set. Every organisation has these, so no 404 fits. */
export function checkDerived(nameOrSet: string): void {
  const nameIn = (tables: typeof UNFILLED): string | undefined =>
    [...tables].find((names) => names.includes(nameOrSet))?.[0];
  const [unfilled, ofActivities] = [nameIn(UNFILLED), nameIn(OF_ACTIVITIES)];
  if (unfilled) throw unknownRows(unfilled);
  if (ofActivities) throw notSimulated(`${ofActivities} without an activity table. Add one to the metadata.`);
}

/** Before a result says that such a table lacks a row. It would pass for the platform's. */
export function checkFilled({ seeded }: { readonly seeded: ReadonlySet<string> }, table: string): void {
  if (UNFILLED.has(table) && !seeded.has(table)) throw unknownRows(table);
}

function unknownRows(table: string): Error {
  return notSimulated(`the rows that the platform makes in ${table}. Give that table, and its rows or [] for none.`);
}
