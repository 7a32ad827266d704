/** The standard tables whose primary id is not named after them. */
const ACTIVITIES =
  /^(activitypointer|(service)?appointment|email|fax|letter|phonecall|task|campaign(activity|response))$/;

/**
 * A filter that no row passes. It is needed before any metadata can have arrived. For a custom activity it names a
 * column that does not exist: the search then fails, and offers no rows either.
 */
export function noRowsFilter(table: string | undefined): string {
  const column = !table ? "createdon" : ACTIVITIES.test(table) ? "activityid" : `${table}id`;
  const test = (operator: string): string => `<condition attribute="${column}" operator="${operator}"/>`;
  return `<filter>${test("null")}${table ? "" : test("not-null")}</filter>`;
}
