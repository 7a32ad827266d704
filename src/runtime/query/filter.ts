import type { Collection, Column } from "../schema/table.js";

/** A `where` in the form that both dialects compile from. Negation has been pushed down to its leaves. */
export type Filter = Group | Condition | Related | RawFilter;

/** An empty "and" holds for every row, and an empty "or" for none. Neither occurs inside another group. */
export interface Group {
  readonly join: "and" | "or";
  readonly parts: readonly Filter[];
}

export type Scalar = string | number | boolean;

export interface Condition {
  readonly name: string;
  readonly column: Column | undefined;
  /** As `where` spells it. */
  readonly operator: string;
  /** None for a test of null, which is "eq", and for a function without an argument. */
  readonly values: readonly Scalar[];
  /** A negated condition says nothing of an empty column: the tree has a separate test for that. */
  readonly negated: boolean;
}

/** Whether a related row meets a filter; negated, that none does. */
export interface Related {
  readonly navigation: string;
  /** Absent for a lookup. */
  readonly collection?: Collection;
  readonly table: string;
  /** That table's primary id. */
  readonly id: string;
  /** The column of the outer table that the relationship starts from. */
  readonly outerColumn: string;
  readonly filter: Filter;
  readonly negated: boolean;
}

export interface RawFilter {
  readonly raw: string;
}

/** Joins filters, and folds away those that always or never hold. */
export function group(join: Group["join"], filters: readonly Filter[]): Filter {
  const parts = filters.flatMap((part) => ("join" in part && part.join === join ? part.parts : [part]));
  const decisive = parts.find((part) => "join" in part && !part.parts.length);
  return decisive ?? (parts.length === 1 ? (parts[0] as Filter) : { join, parts });
}

/** In a text pattern `%`, `_` and `[` are wildcards unless they stand in brackets. */
export function escapeWildcards(text: Scalar | undefined): string {
  return String(text).replace(/[%_[]/g, "[$&]");
}
