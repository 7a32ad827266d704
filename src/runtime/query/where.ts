/** A value to compare with. A row is anything with an id, or the one-item array of a form's lookup. */
export type WhereValue = string | number | boolean | Date | { id: string } | readonly { id: string }[];

type Unit = "Hours" | "Days" | "Weeks" | "Months" | "Years";
type Period = "Week" | "Month" | "Year" | "FiscalYear" | "FiscalPeriod";

export interface EqualityOperators<Value> {
  eq?: Value | null;
  ne?: Value | null;
  in?: readonly (Value | null)[];
  notIn?: readonly (Value | null)[];
}

export interface OrderOperators<Value> extends EqualityOperators<Value> {
  gt?: Value;
  ge?: Value;
  lt?: Value;
  le?: Value;
  /** Both ends are included. */
  between?: readonly [Value, Value];
}

export interface TextOperators {
  contains?: string;
  startsWith?: string;
  endsWith?: string;
}

/** Days begin in the time zone of the user's Dataverse settings. */
export type DateOperators = {
  [Name in "today" | "yesterday" | "tomorrow" | `${"last" | "next"}7Days`]?: true;
} & { [Name in `${"last" | "this" | "next"}${Period}`]?: true } & {
  [Name in `${"last" | "next" | "olderThan"}X${Unit}` | "olderThanXMinutes"]?: number;
} & { [Name in "on" | "onOrAfter" | "onOrBefore"]?: Date | string };

export type UserOperators = {
  [Name in `equal${"UserId" | "UserTeams" | "UserOrUserTeams" | "BusinessId"}`]?: true;
};

export interface ChoicesOperators<Value = number> {
  /** The multi-select holds at least one of these. */
  containValues?: readonly Value[];
}

export interface LookupOperators<Related = Where, Table = string> {
  /** The row that the lookup points at meets this. */
  where?: Related;
  /** That row's table, if the lookup has several targets. */
  table?: Table;
}

export interface CollectionOperators<Related = Where> {
  some?: Related;
  none?: Related;
  every?: Related;
}

export type Operators = OrderOperators<WhereValue> &
  TextOperators &
  DateOperators &
  UserOperators &
  ChoicesOperators &
  LookupOperators &
  CollectionOperators;

/** Conditions by column, all of which must hold; or a raw OData filter. */
export type Where = string | WhereObject;

export interface WhereObject {
  and?: readonly Where[];
  or?: readonly Where[];
  not?: Where;
  /** A `WhereValue`, null or `Operators`. It is `unknown` so that a value read from a loosely typed row fits. */
  [column: string]: unknown;
}
