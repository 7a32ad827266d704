import { PARTY_ROLES } from "../../dataverse/metadata/party-roles.js";
import type { Table } from "../../dataverse/metadata/table.js";
import type { Lookup, Row } from "../../dataverse/types.js";
import type { FormBackend } from "../backend.js";
import type { AttributeState } from "../model/attribute-state.js";
import { UNRESOLVED_ADDRESS, wallClock } from "../model/values.js";
import { notSimulated } from "../refusals.js";
import { createdId, sendRequest } from "../service-request.js";

/** Saves through the Web API, so that the organisation refuses what it would refuse from anyone. Gives the row's id. */
export async function writeRow(
  backend: FormBackend,
  tableName: string,
  id: string,
  changes: AttributeState[],
): Promise<string> {
  const table = backend.table(tableName);
  const partyLists = changes.filter(({ facts }) => facts.type === "partylist");
  const others = changes.filter((attribute) => !partyLists.includes(attribute));
  const body = Object.fromEntries(others.map((attribute) => toProperty(backend, table, attribute)));
  if (partyLists.length > 0) {
    body[`${table.name}_activity_parties`] = partyLists.flatMap((attribute) => toParties(backend, attribute));
  }

  const request = id
    ? { method: "PATCH", path: `${table.entitySet}(${id})`, body, headers: { "If-Match": "*" } }
    : { method: "POST", path: table.entitySet, body };
  const response = await sendRequest(backend.quietFetch, backend.url, request);
  return id || createdId(response);
}

function toProperty(backend: FormBackend, table: Table, attribute: AttributeState): [string, unknown] {
  const { name, value, savedValue, facts } = attribute;
  if (facts.type === "lookup") {
    const [lookup] = (value ?? []) as Lookup[];
    const [previous] = (savedValue ?? []) as Lookup[];
    const navigation = navigationProperty(table, name, (lookup ?? previous)?.entityType);
    return lookup ? [`${navigation}@odata.bind`, rowPath(backend, lookup)] : [navigation, null];
  }
  if (value instanceof Date) {
    if (facts.behavior === "DateOnly") return [name, wallClock(value).slice(0, 10)];
    return [name, facts.behavior === "TimeZoneIndependent" ? `${wallClock(value)}Z` : value.toISOString()];
  }
  return [name, Array.isArray(value) ? value.join(",") : value];
}

function navigationProperty(table: Table, column: string, target: string | undefined): string {
  const relationships = table.definition.ManyToOneRelationships?.filter(
    ({ ReferencingAttribute }) => ReferencingAttribute === column,
  );
  // An owner's one relationship points at "owner", and an activity's is inherited.
  const relationship = relationships?.find(({ ReferencedEntity }) => ReferencedEntity === target) ?? relationships?.[0];
  const name = relationship?.ReferencingEntityNavigationPropertyName ?? (column === "ownerid" ? column : undefined);
  return name ?? notSimulated(`saving ${table.name}.${column}, for which the metadata has no navigation property`);
}

function toParties(backend: FormBackend, { name, value }: AttributeState): Row[] {
  const role = { participationtypemask: PARTY_ROLES.get(name) ?? notSimulated(`saving the party list ${name}`) };
  return ((value ?? []) as Lookup[]).map((party) =>
    party.entityType === UNRESOLVED_ADDRESS
      ? { ...role, addressused: party.name }
      : { ...role, [`partyid_${party.entityType}@odata.bind`]: rowPath(backend, party) },
  );
}

function rowPath(backend: FormBackend, { entityType, id }: Lookup): string {
  return `/${backend.table(entityType).entitySet}(${id})`;
}
