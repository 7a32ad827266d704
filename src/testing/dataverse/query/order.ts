import { badRequest } from "../errors.js";
import type { Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { nameOf } from "../store/related-rows.js";
import { isReference, type Value } from "../store/values.js";
import { type Comparable, comparable, compare, type Kind, kindOf } from "./comparison.js";
import type { Field, Scope } from "./field.js";

export interface SortKey {
  readonly name: string;
  readonly kind: Kind;
  readonly descending: boolean;
  read(scope: Scope): Value | undefined;
}

/** Where a row stands in an order: one value for each key. */
export type Position = readonly (Comparable | undefined)[];

/** A lookup sorts by the name of its row; with `byLabel`, a choice sorts by its label. */
export function sortKey(org: Organisation, field: Field, descending: boolean, byLabel = false): SortKey {
  const { name, type, options } = field.column;
  if (type === "choices") throw badRequest(`The multi-select column '${name}' cannot be sorted on.`);
  if (type !== "lookup" && !(byLabel && type === "choice" && options)) {
    return { name, kind: kindOf(field.column), descending, read: field.read };
  }
  const read = (scope: Scope): string | undefined => {
    const value = field.read(scope);
    return isReference(value) ? nameOf(org, value) : options?.find((option) => option.value === value)?.label;
  };
  return { name, kind: "text", descending, read };
}

/** The platform ends every order with the primary key, which makes paging exact. */
export function withPrimaryKey(table: Table, keys: readonly SortKey[]): SortKey[] {
  if (keys.some(({ name }) => name === table.primaryId)) return [...keys];
  return [...keys, { name: table.primaryId, kind: "guid", descending: false, read: (scope) => scope[0]?.id }];
}

export function positionOf(keys: readonly SortKey[], scope: Scope): Position {
  return keys.map((key) => {
    const value = key.read(scope);
    return value === undefined ? undefined : comparable(value);
  });
}

/** Empty columns come first. */
export function comparePositions(keys: readonly SortKey[], left: Position, right: Position): number {
  for (const [index, { kind, descending }] of keys.entries()) {
    const [one, other] = [left[index], right[index]];
    if (one === other) continue;
    const order = one === undefined ? -1 : other === undefined ? 1 : compare(kind, one, other);
    if (order) return descending ? -order : order;
  }
  return 0;
}

export function sortScopes(keys: readonly SortKey[], scopes: readonly Scope[]): Scope[] {
  return scopes
    .map((scope) => ({ scope, position: positionOf(keys, scope) }))
    .sort((left, right) => comparePositions(keys, left.position, right.position))
    .map(({ scope }) => scope);
}
