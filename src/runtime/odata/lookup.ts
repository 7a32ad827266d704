/** A row, as a form's lookup holds it. Ids come out bare and lower case, and go in either way. */
export interface Lookup<Table extends string = string> {
  entityType: Table;
  id: string;
  name?: string;
}

/** The table under which a form lists a recipient who is only an e-mail address. */
export const UNRESOLVED_ADDRESS = "unresolvedaddress";
