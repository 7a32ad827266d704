import { notSimulated, rowNotFound } from "../errors.js";
import { ACTIVITY_POINTER } from "../metadata/derived-tables.js";
import { PARTY_ROLES } from "../metadata/party-roles.js";
import type { Column, Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import {
  type Changes,
  isObject,
  isReference,
  readBracedGuid,
  type Reference,
  type StoredRow,
} from "../store/values.js";
import type { Row } from "../dataverse.js";
import { insertRow, partyChanges, replaceParties, updateRow } from "./save-row.js";
import { mismatch, readSeedLookup, readSeedValue } from "./seed-value.js";

type LookupCheck = (column: string, lookup: Reference) => void;

/** Stores a test's rows. Lookups are checked last, so tables may come in any order and point at each other. */
export function seedRows(org: Organisation, rows: Readonly<Record<string, readonly Row[]>>, callerName: string): void {
  const tables = Object.entries(rows).map(([name, list]) => {
    if (!Array.isArray(list)) throw new Error(`rows.${name} must be an array of rows.`);
    return { table: org.catalog.table(name), list: list as Row[] };
  });
  for (const { table, list } of tables) {
    for (const row of list) org.store.reserve(readBracedGuid(row?.[table.primaryId]) ?? "");
  }
  const lookups: { place: string; column: string; lookup: Reference }[] = [];
  for (const { table, list } of tables) {
    list.forEach((row, index) => {
      const place = `rows.${table.name}[${index}]`;
      // Rows copied from another organisation list each activity twice.
      const id = readBracedGuid(row?.[table.primaryId]);
      if (table.name === ACTIVITY_POINTER && id && org.store.get(table.name, id)) return;
      try {
        write(org, table, row, undefined, (column, lookup) => lookups.push({ place, column, lookup }));
      } catch (error) {
        throw new Error(`${place}: ${(error as Error).message}`, { cause: error });
      }
    });
  }
  seedCaller(org, callerName);
  for (const { place, column, lookup } of lookups) {
    if (isDangling(org, lookup)) {
      throw new Error(`${place}: ${column} points at ${lookup.entityType} ${lookup.id}, which is not among the rows.`);
    }
  }
}

/** Creates or updates one row given in the shape of a seed. Unlike a request, it may set read-only columns. */
export function writeRow(org: Organisation, table: Table, row: Row, before?: StoredRow): StoredRow {
  return write(org, table, row, before, (_, lookup) => {
    if (isDangling(org, lookup)) throw rowNotFound(lookup.entityType, lookup.id);
  });
}

/** A lookup to a table outside the metadata cannot be checked, and real rows are full of them. */
function isDangling({ catalog, store, caller }: Organisation, { entityType, id }: Reference): boolean {
  return !store.get(entityType, id) && id !== caller.businessUnitId && catalog.find(entityType) !== undefined;
}

function write(
  org: Organisation,
  table: Table,
  row: Row,
  before: StoredRow | undefined,
  check: LookupCheck,
): StoredRow {
  if (!isObject(row)) throw new Error("A row must be an object.");
  const changes: Changes = new Map();
  const partyLists: [Column, unknown][] = [];
  for (const [name, given] of Object.entries(row)) {
    const column = table.columns.get(name);
    if (!column) {
      throw new Error(`${table.name} has no column "${name}". It has: ${[...table.columns.keys()].sort().join(", ")}.`);
    }
    if (given === undefined) continue;
    if (column.type === "partylist") partyLists.push([column, given ?? []]);
    else changes.set(name, given === null ? null : readSeedValue(org, column, given));
  }
  for (const [name, value] of changes) if (isReference(value)) check(name, value);
  const saved = before ? updateRow(org, table, before, changes) : insertRow(org, table, changes);

  for (const [column, list] of partyLists) {
    const role = PARTY_ROLES.get(column.name);
    if (!Array.isArray(list)) throw mismatch(column, "an array of lookups and addresses", list);
    if (role === undefined && list.length > 0)
      throw notSimulated(`parties in ${column.name}, whose role is not documented`);
    if (role === undefined) continue;
    const parties = list.map((party) => (typeof party === "string" ? party : readSeedLookup(column, party)));
    for (const party of parties) if (isReference(party)) check(column.name, party);
    const rows = parties.map((party) => partyChanges(role, party));
    replaceParties(org, table, saved.id, [role], rows);
  }
  return saved;
}

/** The calling user, with their teams and business unit, unless the test's rows have them. */
function seedCaller(org: Organisation, name: string): void {
  const { id, businessUnitId, teams } = org.caller;
  const supply = (tableName: string, rowId: string, values: Record<string, string | Reference>): void => {
    const table = org.catalog.find(tableName);
    if (!table || org.store.get(tableName, rowId)) return;
    insertRow(org, table, new Map(Object.entries({ ...values, [table.primaryId]: rowId })));
  };
  const businessunitid = { entityType: "businessunit", id: businessUnitId };
  const [firstname = "", ...lastNames] = name.split(" ");
  supply("systemuser", id, { fullname: name, firstname, lastname: lastNames.join(" "), businessunitid });
  supply("businessunit", businessUnitId, { name: "Test Business Unit" });
  teams.forEach((team, index) => supply("team", team, { name: `Test Team ${index + 1}`, businessunitid }));
  for (const teamid of teams) {
    const membership = { systemuserid: id, teamid };
    const isMember = org.store.where("teammembership", Object.keys(membership), Object.values(membership)).length > 0;
    if (!isMember) supply("teammembership", org.store.newId(), membership);
  }
}
