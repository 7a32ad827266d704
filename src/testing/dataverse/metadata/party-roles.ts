/** The `participationtypemask` of each party-list column. */
export const PARTY_ROLES: ReadonlyMap<string, number> = new Map([
  ["from", 1],
  ["to", 2],
  ["cc", 3],
  ["bcc", 4],
  ["requiredattendees", 5],
  ["optionalattendees", 6],
  ["organizer", 7],
  ["resources", 10],
  ["customers", 11],
  ["related", 13],
]);

export const REGARDING_ROLE = 8;
export const OWNER_ROLE = 9;
