import type { Column, Table } from "../metadata/table.js";
import type { StoredRow, Value } from "../store/values.js";

/** The rows that a query is looking at: its own first, then one for each join or lambda variable. */
export type Scope = (StoredRow | undefined)[];

export type Predicate = (scope: Scope) => boolean;

/** A column of one of those rows. */
export interface Field {
  readonly table: Table;
  readonly column: Column;
  read(scope: Scope): Value | undefined;
}

export function fieldAt(slot: number, table: Table, column: Column): Field {
  return { table, column, read: (scope) => scope[slot]?.values.get(column.name) };
}

export function combine(type: "and" | "or", predicates: Predicate[]): Predicate {
  return type === "and"
    ? (scope) => predicates.every((predicate) => predicate(scope))
    : (scope) => predicates.some((predicate) => predicate(scope));
}
