import { bareId } from "../../odata/guid.js";
import { messageOf } from "../../odata/message-of.js";
import { isEmpty, isObject, type JsonObject } from "../../odata/objects.js";
import { PARTY_ROLES } from "../../schema/party-roles.js";
import type { TableSchema } from "../../schema/table.js";
import { expandParties, partiesIn, partyCollection, partyLists, partyReader } from "../parties.js";
import type { CallOptions } from "../transport/client-options.js";
import type { Resolve, Scope } from "../metadata/resolver.js";
import { findRow, referenceTo } from "../row-path.js";
import { LOOKUP_TABLE } from "../read/read-row.js";

export interface PartyUpdate {
  /** With the lists that it left out, as they are stored. */
  readonly data: JsonObject;
  /** The version that those were read from. A write in between would be undone, so it has to fail this one. */
  readonly etag?: string;
  /** To run after the write. It says so if a list that was to be emptied is still there. */
  readonly verify?: (scope: Scope) => string;
}

/**
 * Microsoft does not say whether a write of parties replaces all of an activity's lists, or only those that it has
 * parties for. The first would lose the lists that the data leaves out, and the second would empty none.
 */
export function planPartyUpdate(scope: Scope, table: TableSchema, id: unknown, data: JsonObject): PartyUpdate {
  const lists = table.parties ? partyLists(table) : [];
  const given = lists.filter((name) => data[name] !== undefined);
  const listOf = (name: string): unknown[] => (isEmpty(data[name]) ? [] : [data[name]].flat());
  const isWhole = lists.every((name) => PARTY_ROLES[name] && listOf(name).length);
  if (!given.length || isWhole) return { data };
  if (referenceTo(scope, id)) throw new Error(`Give a new ${table.name} its parties in the create`);

  const search = `$select=${table.id}&$expand=${expandParties(table)}`;
  const read = (from: Scope): JsonObject | undefined => findRow(from, table, id, search);
  const stored = read(scope);
  if (!stored) return { data };
  const storedList = (name: string, row = stored): unknown[] => partyReader(table, name)(row) as unknown[];
  const changed = given.filter((name) => identify(listOf(name)) !== identify(storedList(name)));
  const kept = lists.filter((name) => !changed.includes(name));
  const rest = { ...data, ...Object.fromEntries(kept.map((name) => [name, undefined])) };
  if (!changed.length) return { data: rest };

  const collection = partyCollection(table);
  const others = kept.flatMap((name) => partiesIn(table, name)(stored)).flatMap((party) => resend(scope, party));
  const emptied = changed.filter((name) => !listOf(name).length);
  const verify = (later: Scope): string => {
    const row = read(later) ?? {};
    const filled = emptied.filter((name) => storedList(name, row).length).join(", ");
    return filled && `The ${table.name} was saved, but the service did not empty ${filled}`;
  };
  return {
    data: { ...rest, [collection]: [...others, ...((data[collection] ?? []) as unknown[])] },
    etag: given.length < lists.length ? (stored["@odata.etag"] as string | undefined) : undefined,
    verify: emptied.length ? verify : undefined,
  };
}

/** Whatever goes wrong here, the error has to say that the write itself was saved. */
export async function verifyWrite(
  resolve: Resolve,
  { verify }: Pick<PartyUpdate, "verify">,
  options: CallOptions,
): Promise<void> {
  if (!verify) return;
  const problem = await resolve(verify, options).catch(
    (error) => `The write was saved, but its party lists could not be checked: ${messageOf(error)}`,
  );
  if (problem) throw new Error(problem);
}

/** Text that is the same for two lists just when they have the same rows and addresses. */
function identify(parties: unknown[]): string {
  return JSON.stringify(
    parties.map((party) => (isObject(party) ? [bareId(String(party.id)), party.address ?? null] : String(party))),
  );
}

/** A stored party as the body of a write takes it. One whose row was deleted may have nothing left to send. */
function resend(scope: Scope, party: JsonObject): JsonObject[] {
  const { participationtypemask, _partyid_value: id } = party;
  const [addressused, table] = [party.addressused ?? undefined, party[`_partyid_value${LOOKUP_TABLE}`] as string];
  const bind = id && { [`partyid_${table}@odata.bind`]: `/${scope.setOf(table)}(${id as string})` };
  return bind || addressused ? [{ participationtypemask, ...(bind as object), addressused }] : [];
}
