import { invalidArgument, rowExists, ServiceError } from "../errors.js";
import { ACTIVITY_POINTER } from "../metadata/derived-tables.js";
import { OWNER_ROLE, REGARDING_ROLE } from "../metadata/party-roles.js";
import type { Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { timestamp } from "../store/dates.js";
import { partiesOf } from "../store/related-rows.js";
import { type Changes, isFile, isReference, type StoredRow, type Value } from "../store/values.js";
import { checkValue } from "./check-value.js";
import { settleState } from "./state.js";

export function insertRow(org: Organisation, table: Table, changes: Changes): StoredRow {
  const id = String(changes.get(table.primaryId) ?? org.store.newId());
  if (org.store.get(table.name, id)) throw rowExists();
  org.store.reserve(id);
  return save(org, table, id, changes, undefined);
}

export function updateRow(org: Organisation, table: Table, row: StoredRow, changes: Changes): StoredRow {
  if (changes.get("ownerid") === null) throw invalidArgument("Attribute: ownerid cannot be set to NULL");
  return save(org, table, row.id, changes, row);
}

/** Replaces an activity's parties in the given roles. */
export function replaceParties(
  org: Organisation,
  table: Table,
  id: string,
  roles: unknown[],
  parties: Changes[],
): void {
  for (const party of partiesOf(org, id)) {
    if (roles.includes(party.values.get("participationtypemask"))) org.store.put("activityparty", party.id, undefined);
  }
  for (const party of parties) {
    insertRow(org, org.catalog.table("activityparty"), party.set("activityid", { entityType: table.name, id }));
  }
}

function save(org: Organisation, table: Table, id: string, given: Changes, before: StoredRow | undefined): StoredRow {
  const changes: Changes = new Map();
  for (const [name, value] of given) {
    const column = table.columns.get(name);
    if (column) changes.set(name, value === null ? null : checkValue(table, column, value));
  }
  const version = org.store.nextVersion();
  changes.set(table.primaryId, id);
  if (table.columns.has("versionnumber")) changes.set("versionnumber", version);
  settleState(table, changes, before);
  addPlatformValues(org, table, changes, before);

  const values = new Map(before?.values);
  for (const [name, value] of changes) {
    if (value === null) values.delete(name);
    else values.set(name, value);
  }
  const row = { id, version, sequence: before?.sequence ?? version, values };
  checkKeys(org, table, row);
  org.store.put(table.name, id, row);
  if (table.isActivity) {
    org.store.put(ACTIVITY_POINTER, id, values.has("activitytypecode") ? row : withActivityType(table, row));
    mirrorParties(org, table, id, changes);
  }
  return row;
}

function withActivityType({ name }: Table, row: StoredRow): StoredRow {
  return { ...row, values: new Map(row.values).set("activitytypecode", name) };
}

/** Only a test can have given a value for one of these columns, and then it stands. */
function addPlatformValues(org: Organisation, table: Table, changes: Changes, before: StoredRow | undefined): void {
  const supply = (name: string, value: Value | null): void => {
    if (table.columns.has(name) && (changes.get(name) ?? null) === null) changes.set(name, value);
  };
  const current = (name: string): Value | null | undefined =>
    changes.has(name) ? changes.get(name) : before?.values.get(name);
  const caller = { entityType: "systemuser", id: org.caller.id };
  const now = timestamp(org.now().getTime());

  supply("modifiedon", now);
  supply("modifiedby", caller);
  if (!before) {
    supply("createdon", changes.get("overriddencreatedon") ?? now);
    supply("createdby", caller);
    supply("ownerid", caller);
    supply("owningbusinessunit", { entityType: "businessunit", id: org.caller.businessUnitId });
    supply("activitytypecode", table.name);
    for (const { name, defaultValue } of table.defaulted) if (!changes.has(name)) supply(name, defaultValue ?? null);
  }
  const owner = changes.get("ownerid");
  if (isReference(owner)) {
    supply("owninguser", owner.entityType === "systemuser" ? owner : null);
    supply("owningteam", owner.entityType === "team" ? owner : null);
  }
  if (changes.has("firstname") || changes.has("lastname")) {
    supply("fullname", [current("firstname"), current("lastname")].filter(Boolean).join(" ") || null);
  }
  for (const [name, value] of changes) {
    if (table.columns.get(name)?.type === "file") supply(`${name}_name`, isFile(value) ? value.name : null);
    if (table.columns.get(name)?.type === "image") supply(`${name}id`, isFile(value) ? value.id : null);
  }
}

function checkKeys(org: Organisation, table: Table, row: StoredRow): void {
  for (const { name, columns } of table.keys) {
    const values = columns.map((column) => row.values.get(column));
    if (org.store.where(table.name, columns, values).some((other) => other.id !== row.id)) {
      const message = `Entity Key ${name} violated. A record with the same value for ${columns.join(", ")} already exists. A duplicate record cannot be created. Select one or more unique values and try again.`;
      throw new ServiceError(412, "0x80060892", message);
    }
  }
}

/** The platform lists an activity's owner and regarding row among its parties. */
function mirrorParties(org: Organisation, table: Table, id: string, changes: Changes): void {
  for (const [column, role] of [
    ["regardingobjectid", REGARDING_ROLE],
    ["ownerid", OWNER_ROLE],
  ] as const) {
    const value = changes.get(column);
    if (value !== undefined) replaceParties(org, table, id, [role], value ? [partyChanges(role, value)] : []);
  }
}

/** A party is a row, or an address that belongs to none. */
export function partyChanges(role: number, party: Value): Changes {
  return new Map([
    ["participationtypemask", role],
    [isReference(party) ? "partyid" : "addressused", party],
  ]);
}
