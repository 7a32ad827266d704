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
  ["customer", 11],
  ["customers", 11],
  ["related", 13],
]);

/** Microsoft documents no role for the last two. */
export const PARTY_LISTS: readonly string[] = [...PARTY_ROLES.keys(), "partners", "partner"];

export const REGARDING_ROLE = 8;
export const OWNER_ROLE = 9;
