import type { JsonObject } from "../../odata/objects.js";
import { PARTY_ROLES } from "../../schema/party-roles.js";
import { isPartyList, type TableSchema } from "../../schema/table.js";
import { expandParties, partyReader } from "../parties.js";
import type { Scope } from "../metadata/resolver.js";
import { findRow, isReference } from "../row-path.js";

export interface PartyUpdate {
  /** With the lists that it left out, as they are stored. */
  readonly data: JsonObject;
  /** The version that those were read from. A write in between would be undone, so it has to fail this one. */
  readonly etag?: string;
  /** To run after the write. It throws if a list that was to be emptied is still there. */
  readonly verify?: (scope: Scope) => void;
}

/**
 * Microsoft does not say whether a write of parties replaces all of an activity's lists, or only those that it has
 * parties for. The first would lose the lists that the data leaves out, and the second would empty none.
 */
export function planPartyUpdate(scope: Scope, table: TableSchema, id: unknown, data: JsonObject): PartyUpdate {
  const lists = table.parties ? Object.keys(PARTY_ROLES).filter((name) => isPartyList(table.columns[name])) : [];
  const others = lists.filter((name) => data[name] === undefined);
  const emptied = lists.filter((name) => data[name] === null || (data[name] as unknown[] | undefined)?.length === 0);
  if (others.length === lists.length || (!others.length && !emptied.length)) return { data };
  if (isReference(scope, id)) throw new Error(`Give a new ${table.name} its parties in the create`);

  const read = (from: Scope): JsonObject => findRow(from, table, id, `&$expand=${expandParties(table)}`) ?? {};
  const listIn = (row: JsonObject, name: string): unknown[] => partyReader(table, name, true)(row) as unknown[];
  const filledIn = (row: JsonObject): string => emptied.filter((name) => listIn(row, name).length).join(", ");
  const verify = (later: Scope): void => {
    const kept = filledIn(read(later));
    if (kept) throw new Error(`The ${table.name} was saved, but the service did not empty ${kept}`);
  };
  const stored = read(scope);
  return {
    data: { ...data, ...Object.fromEntries(others.map((name) => [name, listIn(stored, name)])) },
    etag: others.length ? (stored["@odata.etag"] as string | undefined) : undefined,
    verify: filledIn(stored) ? verify : undefined,
  };
}
