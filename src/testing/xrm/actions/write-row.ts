import { isDate, type Lookup, PARTY_ROLES, type Row, type Table } from "../../dataverse/door.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { FormState } from "../model/form-state.js";
import { fromRowValue, UNRESOLVED_ADDRESS, wallClock, type FormValue } from "../model/values.js";
import { toBatchRequest } from "../service-batch.js";
import { createdId, sendRequest, type ServiceRequest } from "../service-request.js";

/** Saves through the Web API, so that the organisation refuses what it would refuse from anyone. Gives the row's id. */
export async function writeRow(
  form: FormState,
  { entityType, id }: Lookup,
  changes: AttributeState[],
): Promise<string> {
  const backend = form.requireBackend("a save");
  const table = backend.table(entityType);
  const partyLists = changes.filter(({ facts }) => facts.type === "partylist");
  const others = changes.filter((attribute) => !partyLists.includes(attribute));
  const body = Object.fromEntries(others.map((attribute) => toProperty(form, table, attribute)));
  const parties = `${table.name}_activity_parties`;
  if (partyLists.length > 0) body[parties] = await allParties(form, table, id, partyLists);

  const send = (request: ServiceRequest): Promise<Response> => sendRequest(backend.quietFetch, backend.url, request);
  if (!id) return createdId(await send({ method: "POST", path: table.entitySet, body }));
  const update = { method: "PATCH", path: `${table.entitySet}(${id})`, body, headers: { "If-Match": "*" } };
  // A role that a write leaves out may keep its parties, so one is emptied by first removing them all.
  const emptiesRole = partyLists.some(({ value }) => value === null);
  await send(emptiesRole ? toBatchRequest(backend.url, [[{ ...update, body: { [parties]: [] } }, update]]) : update);
  return id;
}

function toProperty(form: FormState, table: Table, attribute: AttributeState): [string, unknown] {
  const { name, value, savedValue, facts } = attribute;
  if (facts.type === "lookup") {
    const [lookup] = (value ?? []) as Lookup[];
    const [previous] = (savedValue ?? []) as Lookup[];
    const navigation = navigationProperty(form, table, name, (lookup ?? previous)?.entityType);
    return lookup ? [`${navigation}@odata.bind`, rowPath(form, lookup)] : [navigation, null];
  }
  if (isDate(value)) {
    if (facts.behavior === "DateOnly") return [name, wallClock(value).slice(0, 10)];
    return [name, facts.behavior === "TimeZoneIndependent" ? `${wallClock(value)}Z` : value.toISOString()];
  }
  return [name, Array.isArray(value) ? value.join(",") : value];
}

function navigationProperty(form: FormState, table: Table, column: string, target: string | undefined): string {
  const relationships = table.definition.ManyToOneRelationships?.filter(
    ({ ReferencingAttribute }) => ReferencingAttribute === column,
  );
  // An owner's one relationship points at "owner", and an activity's is inherited.
  const relationship = relationships?.find(({ ReferencedEntity }) => ReferencedEntity === target) ?? relationships?.[0];
  const name = relationship?.ReferencingEntityNavigationPropertyName ?? (column === "ownerid" ? column : undefined);
  return name ?? form.notGiven(`saving ${table.name}.${column}, for which the metadata has no navigation property`);
}

/** An activity's parties are written as one list, so the roles that did not change go along as they are stored. */
async function allParties(form: FormState, table: Table, id: string, changes: AttributeState[]): Promise<Row[]> {
  const stored = (id && (await form.backend?.readRow(table.name, id))) || {};
  const roles = [...PARTY_ROLES.keys()].filter((name) => table.columns.get(name)?.type === "partylist");
  const lists = new Map(
    roles.map((name) => [name, fromRowValue({ name, type: "partylist", required: "none" }, stored[name])]),
  );
  for (const { name, value } of changes) lists.set(name, value);
  return [...lists].flatMap(([name, value]) => toParties(form, name, value));
}

function toParties(form: FormState, name: string, value: FormValue): Row[] {
  const role = { participationtypemask: PARTY_ROLES.get(name) ?? form.notSimulated(`saving the party list ${name}`) };
  return ((value ?? []) as Lookup[]).map((party) =>
    party.entityType === UNRESOLVED_ADDRESS
      ? { ...role, addressused: party.name }
      : { ...role, [`partyid_${party.entityType}@odata.bind`]: rowPath(form, party) },
  );
}

function rowPath(form: FormState, { entityType, id }: Lookup): string {
  return `/${form.requireBackend("a save").table(entityType).entitySet}(${id})`;
}
