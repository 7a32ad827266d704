/** The `participationtypemask` of each party list. The platform fixes them: metadata does not hold them. */
export const PARTY_ROLES: Readonly<Record<string, number>> = {
  from: 1,
  to: 2,
  cc: 3,
  bcc: 4,
  requiredattendees: 5,
  optionalattendees: 6,
  organizer: 7,
  resources: 10,
  customer: 11,
  customers: 11,
  related: 13,
};
