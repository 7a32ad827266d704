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

/** For a query of such a table, by its name or its entity set. An empty result would pass for the platform's. */
export function unfilledTable(nameOrSet: string): Error | undefined {
  const [name] = [...UNFILLED].find((names) => names.includes(nameOrSet)) ?? [];
  if (!name) return undefined;
  return notSimulated(`the rows that the platform makes in ${name}. Give that table, and its rows or [] for none.`);
}

export function checkFilled({ seeded }: { readonly seeded: ReadonlySet<string> }, table: string): void {
  const error = UNFILLED.has(table) && !seeded.has(table) && unfilledTable(table);
  if (error) throw error;
}
