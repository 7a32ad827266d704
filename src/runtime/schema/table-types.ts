import type { TableSchema } from "./table.js";

/**
 * What the compiler knows of a table. Generated code of format 1 has exactly these members, so a later release can
 * add only optional ones.
 */
export interface TableTypes {
  name: string;
  /** The primary id column. */
  id: string;
  /** The columns that can be read, each with the type that the client gives it. */
  columns: object;
  /** The columns that can be written but not read. */
  writeOnly: object;
  notOnCreate: string;
  notOnUpdate: string;
  /** The columns that hold an id and are no lookup. */
  guids: string;
  /** The file and image columns. */
  files: string;
  /** The columns of each alternate key. A plain `string[]` means that the snapshot does not say. */
  keys: string[];
  /** The related table, by navigation property. */
  collections: object;
}

/** A generated table. `~types` is never there at run time, and its name puts it last in an editor's list. */
export interface Table<Types extends TableTypes> extends TableSchema {
  readonly "~types"?: Types;
}

/** Those of `Tables` that `Name` can stand for. */
export type TableNamed<Tables extends TableTypes, Name> = Tables extends unknown
  ? Tables["name"] extends Name
    ? Tables
    : never
  : never;

/** True for the tables of a client that has no generated schema. */
export type IsUntyped<Tables extends TableTypes> = string extends Tables["name"] ? true : false;

export type ColumnName<Of extends TableTypes> = keyof Of["columns"];

/** Of the two kinds of list, only this one holds text: the addresses. */
export type IsPartyList<Value> = [Value] extends [(infer Item)[]] ? (string extends Item ? true : false) : false;

export type PartyListName<Of extends TableTypes> = {
  [Name in ColumnName<Of>]: IsPartyList<Of["columns"][Name]> extends true ? Name : never;
}[ColumnName<Of>];

export type LookupName<Of extends TableTypes> = {
  [Name in ColumnName<Of>]: Of["columns"][Name] extends { entityType: string } | null ? Name : never;
}[ColumnName<Of>];

/** The tables that a lookup or a party list can hold. */
export type TargetOf<Value> = Value extends (infer Item)[]
  ? TargetOf<Item>
  : Value extends { entityType: infer Target extends string }
    ? Target
    : never;

export type NoColumn<Of extends TableTypes, Name> = `${Of["name"]} has no column ${Name & string}`;

export type NotInSchema<Name> = `${Name & string} is not in the client's schema`;
