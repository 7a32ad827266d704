interface CommonColumnSpec {
  label?: string;
  /** By default the logical name. A lookup's navigation property is named after it. */
  schemaName?: string;
  required?: boolean | "recommended";
  /** Not valid for create or update, like a calculated column. */
  readOnly?: boolean;
}

export interface LookupSpec extends CommonColumnSpec {
  /** "customer" targets account and contact, "owner" systemuser and team. */
  type: "lookup" | "customer" | "owner";
  /** One table, or several for a multi-table or regarding lookup. */
  target?: string | readonly string[];
  /** The navigation property on this table; with several targets, by target. */
  navigation?: string | Readonly<Record<string, string>>;
  /** The collection-valued navigation property on the target; with several targets, by target. */
  collection?: string | Readonly<Record<string, string>>;
  /** What deleting the target does to this row. By default "RemoveLink". */
  onDelete?: "RemoveLink" | "Cascade" | "Restrict";
  /** Makes a lookup to its own table the one that `above` and `under` follow. */
  hierarchical?: boolean;
}

export type DetailedColumnSpec =
  | LookupSpec
  | (CommonColumnSpec &
      (
        | { type: "text" | "memo"; maxLength?: number; format?: string }
        | {
            type: "integer" | "bigint" | "decimal" | "double" | "money";
            min?: number;
            max?: number;
            precision?: number;
          }
        | { type: "boolean"; default?: boolean; labels?: readonly [no: string, yes: string] }
        /** `options` maps values to labels. */
        | { type: "choice" | "choices"; options: Readonly<Record<number, string>>; default?: number }
        /** "date" is short for a "datetime" whose behaviour and format are both DateOnly. */
        | {
            type: "datetime" | "date";
            behavior?: "UserLocal" | "DateOnly" | "TimeZoneIndependent";
            format?: "DateOnly" | "DateAndTime";
          }
        | { type: "partylist"; target?: string | readonly string[] }
        | { type: "file" | "image"; maxSizeInKB?: number }
        | { type: "guid" | "entityname" }
      ));

/** A column for `defineTable`: the name of a type, or an object with details. */
export type ColumnSpec = Exclude<DetailedColumnSpec["type"], "lookup" | "choice" | "choices"> | DetailedColumnSpec;

export interface ManyToManySpec {
  target: string;
  /** The navigation property on this table. By default the relationship's name. */
  navigation?: string;
  /** The navigation property on the target. By default the relationship's name. */
  targetNavigation?: string;
  /** The intersect table. By default the relationship's name in lower case. */
  intersect?: string;
}

/** A table for `defineTable`. The id, name, owner, state, status and audit columns are added unless listed. */
export interface TableSpec {
  columns?: Readonly<Record<string, ColumnSpec>>;
  label?: string;
  /** By default the English plural of the name. */
  entitySet?: string;
  /** By default the name followed by `id`; `activityid` for an activity. */
  primaryId?: string;
  /** By default `name` behind the table's prefix; `subject` for an activity; `fullname` for people. */
  primaryName?: string;
  /** An activity has party lists: `from`, `to`, `cc` and `bcc` unless `columns` has some. */
  activity?: boolean;
  /** Adds `partitionid` and `ttlinseconds`. A change set does not roll its rows back. */
  elastic?: boolean;
  /** An organisation-owned table has no `ownerid`. By default "user". */
  ownership?: "user" | "organization";
  /** By value: each state's label and statuses, of which the lowest is the default. By default Active and Inactive. */
  states?: Readonly<Record<number, { label: string; statuses: Readonly<Record<number, string>> }>>;
  /** Alternate keys: name to columns. */
  keys?: Readonly<Record<string, readonly string[]>>;
  /** Relationship name to the other table. Declare it on one side only. */
  manyToMany?: Readonly<Record<string, string | ManyToManySpec>>;
}
