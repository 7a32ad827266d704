import type { Lookup } from "../../dataverse/door.js";
import type { ColumnFacts } from "./column-facts.js";
import type { FormValue } from "./values.js";

export interface ViewColumn {
  /** One of a linked table is `alias.column`. */
  name: string;
  label: string;
  width?: number;
  facts: ColumnFacts;
}

/** A row as a view shows it. */
export interface ViewRow extends Lookup {
  columns: readonly ViewColumn[];
  /** By column name. */
  values: Readonly<Record<string, FormValue>>;
  /** What the user sees of each value. */
  texts: Readonly<Record<string, string>>;
}

export function referenceTo({ entityType, id, name }: Lookup): Lookup {
  return { entityType, id, ...(name !== undefined && { name }) };
}
