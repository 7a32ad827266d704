import { UNRESOLVED_ADDRESS } from "../odata/lookup.js";
import { isEmpty, isObject, type JsonObject } from "../odata/objects.js";
import { targetOf } from "../schema/names.js";
import { PARTY_ROLES } from "../schema/party-roles.js";
import type { PartyListColumn, TableSchema } from "../schema/table.js";
import { columnReader, type ColumnReader } from "./read/read-row.js";
import type { Scope } from "./metadata/resolver.js";
import { bindTarget } from "./row-path.js";

/** All of an activity's party lists share one collection, in which a number tells their rows apart. */
export function partyCollection(table: TableSchema): string {
  if (!table.parties) throw new Error(`${table.name} has no relationship to activityparty`);
  return table.parties;
}

function roleOf(table: TableSchema, name: string): number {
  const role = PARTY_ROLES[name];
  if (!role) throw new Error(`${table.name}.${name} is a party list of an unknown role`);
  return role;
}

export function expandParties(table: TableSchema): string {
  return `${partyCollection(table)}($select=participationtypemask,addressused,_partyid_value)`;
}

/** Gives each party of one list as a `Lookup`, or as its address if it has no row. `withAddress` keeps both. */
export function partyReader(table: TableSchema, name: string, withAddress?: boolean): ColumnReader {
  const [collection, role] = [partyCollection(table), roleOf(table, name)];
  const readParty = columnReader("_partyid_value", { lookup: {} });
  return (wire) =>
    ((wire[collection] ?? []) as JsonObject[])
      .filter((party) => party.participationtypemask === role)
      .map((party) => {
        const row = readParty(party);
        return row && withAddress ? { ...row, address: party.addressused } : (row ?? party.addressused);
      })
      .filter(Boolean);
}

export function writeParties(
  scope: Scope,
  table: TableSchema,
  name: string,
  { parties: targets }: PartyListColumn,
  value: unknown,
): JsonObject[] {
  const participationtypemask = roleOf(table, name);
  return (isEmpty(value) ? [] : [value].flat()).map((party: unknown) => {
    const address = isObject(party) && party.entityType === UNRESOLVED_ADDRESS ? party.name : party;
    if (typeof address === "string" && address.includes("@")) return { participationtypemask, addressused: address };
    if (!isObject(party)) throw new Error(`${table.name}.${name} takes rows and e-mail addresses`);

    const [target, path] = bindTarget(scope, party, `${table.name}.${name}`, (named) =>
      targetOf(table, name, targets, named),
    );
    // The platform names this property itself, in the same way for every table that can be a party.
    return { participationtypemask, [`partyid_${target}@odata.bind`]: path, addressused: party.address ?? undefined };
  });
}
