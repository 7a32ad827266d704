import { PARTY_ROLES } from "../metadata/party-roles.js";
import type { Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import type { Row } from "../dataverse.js";
import { nameOf, partiesOf } from "./related-rows.js";
import { oldestFirst } from "./store.js";
import { isFile, isReference, type StoredRow, type Value } from "./values.js";

export function copyRows(org: Organisation, tableName: string): Row[] {
  const table = org.catalog.table(tableName);
  return oldestFirst(org.store.all(table.name)).map((row) => copyRow(org, table, row));
}

/** A stored row in the shape that tests see, sharing nothing with the store. */
export function copyRow(org: Organisation, table: Table, row: StoredRow): Row {
  const copy: Row = {};
  for (const { name, type } of table.columns.values()) {
    copy[name] = type === "partylist" ? copyParties(org, row.id, name) : copyValue(org, row.values.get(name));
  }
  return copy;
}

function copyParties(org: Organisation, activityId: string, column: string): unknown[] {
  const parties = PARTY_ROLES.has(column) ? partiesOf(org, activityId, PARTY_ROLES.get(column)) : [];
  return parties.map(({ values }) => copyValue(org, values.get("partyid") ?? values.get("addressused")));
}

function copyValue(org: Organisation, value: Value | undefined): unknown {
  if (isFile(value)) return { name: value.name, bytes: value.bytes.slice() };
  if (!isReference(value)) return typeof value === "object" ? [...value] : (value ?? null);
  const name = nameOf(org, value);
  return { entityType: value.entityType, id: value.id, ...(name !== undefined && { name }) };
}
