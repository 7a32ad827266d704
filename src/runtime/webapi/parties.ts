import { UNRESOLVED_ADDRESS } from "../odata/lookup.js";
import { isEmpty, isObject, type JsonObject } from "../odata/objects.js";
import { targetOf } from "../schema/names.js";
import { PARTY_ROLES } from "../schema/party-roles.js";
import { isPartyList, type PartyListColumn, type TableSchema } from "../schema/table.js";
import { columnReader, type ColumnReader } from "./read/read-row.js";
import type { Scope } from "./metadata/resolver.js";
import { bindPath, tableOfRow } from "./row-path.js";

/** All of an activity's party lists share one collection, in which a number tells their rows apart. */
export function partyCollection(table: TableSchema): string {
  if (!table.parties) throw new Error(`${table.name} has no relationship to activityparty`);
  return table.parties;
}

const REGARDING_AND_OWNER = [8, 9];

export function partyLists(table: TableSchema): string[] {
  return Object.keys(table.columns).filter((name) => isPartyList(table.columns[name]));
}

export function expandParties(table: TableSchema): string {
  return `${partyCollection(table)}($select=participationtypemask,addressused,_partyid_value)`;
}

/** The parties of one list, in wire form. One of no documented role, such as `partners`, has those of no other. */
export function partiesIn(table: TableSchema, name: string): (wire: JsonObject) => JsonObject[] {
  const [collection, role] = [partyCollection(table), PARTY_ROLES[name]];
  const claimed: unknown[] = [...REGARDING_AND_OWNER, ...partyLists(table).map((list) => PARTY_ROLES[list])];
  return (wire) =>
    ((wire[collection] ?? []) as JsonObject[]).filter(({ participationtypemask: own }) =>
      role ? own === role : !claimed.includes(own),
    );
}

/** A party as a `Lookup` with its chosen address, or as its address if it has no row. */
export function readParty(party: JsonObject): unknown {
  const [row, address] = [columnReader("_partyid_value", { lookup: {} })(party), party.addressused];
  return row && address ? { ...row, address } : (row ?? address);
}

export function partyReader(table: TableSchema, name: string): ColumnReader {
  const partiesOf = partiesIn(table, name);
  return (wire) => partiesOf(wire).map(readParty).filter(Boolean);
}

export function writeParties(
  scope: Scope,
  table: TableSchema,
  name: string,
  { parties: targets }: PartyListColumn,
  value: unknown,
): JsonObject[] {
  const participationtypemask = PARTY_ROLES[name];
  return (isEmpty(value) ? [] : [value].flat()).map((party: unknown) => {
    if (!participationtypemask) {
      throw new Error(`${table.name}.${name} has no documented role. Give its parties in ${table.parties}`);
    }
    const address = isObject(party) && party.entityType === UNRESOLVED_ADDRESS ? party.name : party;
    if (typeof address === "string" && address.includes("@")) return { participationtypemask, addressused: address };
    if (!isObject(party)) throw new Error(`${table.name}.${name} takes rows and e-mail addresses`);

    const subject = `${table.name}.${name}`;
    const target = targetOf(table, name, targets, tableOfRow(scope, party, subject));
    const path = bindPath(scope, party, target, subject);
    // The platform names this property itself, in the same way for every table that can be a party.
    return { participationtypemask, [`partyid_${target}@odata.bind`]: path, addressused: party.address ?? undefined };
  });
}
