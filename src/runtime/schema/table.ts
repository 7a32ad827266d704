import type { DateKind } from "../odata/dates.js";

/** "value" is a number, a choice or a yes/no; "choices" is a multi-select. */
export type ColumnKind = "text" | "value" | "guid" | "choices" | "file" | DateKind;

export interface LookupColumn {
  /** The navigation property for each target. It is empty where the lookup cannot be set to that table. */
  readonly lookup: Readonly<Record<string, string>>;
}

export interface PartyListColumn {
  /** The tables whose rows can take part. */
  readonly parties: readonly string[];
}

export type Column = ColumnKind | LookupColumn | PartyListColumn;

/**
 * One-to-many: the related table, and its lookup to this one.
 * Many-to-many: the related table, then the intersect table's column for this one, its name, and its other column.
 */
export type Collection = readonly [table: string, column: string, intersect?: string, relatedColumn?: string];

/** What it takes to refer to a table's rows. */
export interface TableNames {
  /** The logical name. */
  readonly name: string;
  /** The entity set. */
  readonly set: string;
  /** The primary id column. */
  readonly id: string;
}

/** All that the client knows of a table. Generated code and `sessionStorage` hold it, hence `format`. */
export interface TableSchema extends TableNames {
  readonly format: 1;
  readonly primaryName?: string;
  readonly columns: Readonly<Record<string, Column>>;
  /** By navigation property. */
  readonly collections: Readonly<Record<string, Collection>>;
  /** The navigation property that holds an activity's parties. */
  readonly parties?: string;
  /** The entity sets of lookup targets, so that a script need not carry those tables. */
  readonly sets?: Readonly<Record<string, string>>;
}

/** Finds a table by its logical name, or throws. */
export type TableFinder = (name: string) => TableSchema;

export function isLookup(column: Column | undefined): column is LookupColumn {
  return typeof column === "object" && "lookup" in column;
}

export function isPartyList(column: Column | undefined): column is PartyListColumn {
  return typeof column === "object" && "parties" in column;
}

/** The name under which a column is selected, filtered and returned. */
export function wireName(name: string, column: Column | undefined): string {
  return isLookup(column) ? `_${name}_value` : name;
}
