import type { Lookup } from "../../odata/lookup.js";
import type { At, IfOne, IsNever, ItemOf, KeysOf, WithKeysOf } from "../../query/argument-types.js";
import type { ChosenTarget, TypedWhere } from "../../query/typed-where.js";
import type { ColumnName, LookupName, NoColumn, NotInSchema, PartyListName } from "../../schema/table-types.js";
import type { TableNamed, TableTypes, TargetOf } from "../../schema/table-types.js";
import type { Expansion, Query, Returning, Selection } from "../untyped-client.js";

/** A row of a generated table, with its id and the `Selected` columns: by default, those of a read with no `select`. */
export type RowOf<Of extends TableTypes, Selected extends ColumnName<Of> = DefaultName<Of>> = Flat<
  Pick<Of["columns"], Selected | (Of["id"] & ColumnName<Of>)>
>;

/** Party lists, files and images come only when they are asked for. */
type DefaultName<Of extends TableTypes> = Exclude<ColumnName<Of>, PartyListName<Of> | Of["files"]>;

/** Has an editor show the properties, and not how they were worked out. */
type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

/** The untyped `Options` of a call, narrowed to the table. One that is given with its untyped type is left alone. */
export type TypedQuery<Tables extends TableTypes, Of extends TableTypes, Options, Given> = {
  [Key in keyof WithKeysOf<{ [Name in keyof Options]: unknown }, Given>]?: Key extends keyof Options
    ? Options[Key] extends At<Given, Key>
      ? Options[Key]
      : Key extends "select"
        ? Options extends Returning
          ? Returnable<Of, ItemOf<At<Given, Key>>>
          : readonly (keyof Of["columns"])[]
        : Key extends "where"
          ? TypedWhere<Tables, Of, At<Given, Key>>
          : Key extends "orderBy"
            ? OrderBy<Of, At<Given, Key>>
            : Key extends "expand"
              ? Expand<Tables, Of, At<Given, Key>>
              : Options[Key]
    : `there is no option ${Key & string}`;
};

type Returnable<Of extends TableTypes, Listed> =
  IsNever<Listed & PartyListName<Of>> extends true
    ? readonly (keyof Of["columns"])[]
    : "a write cannot return a party list: use get";

type Order<Of extends TableTypes> = `${Exclude<ColumnName<Of>, PartyListName<Of>> & string}${"" | " asc" | " desc"}`;

type OrderBy<Of extends TableTypes, Given> =
  IsNever<Given> extends true
    ? Order<Of> | readonly Order<Of>[]
    : Given extends readonly unknown[]
      ? { readonly [Index in keyof Given]: OneOrder<Of, Given[Index]> }
      : OneOrder<Of, Given>;

type OneOrder<Of extends TableTypes, Given> =
  Given extends Order<Of>
    ? Given
    : string extends Given
      ? `a column of ${Of["name"]}`
      : Given extends string
        ? IsNever<Completions<Of, Given>> extends true
          ? NoColumn<Of, Given extends `${infer Name} ${"asc" | "desc"}` ? Name : Given>
          : Completions<Of, Given>
        : Order<Of>;

/** What an editor offers while a name is being typed. */
type Completions<Of extends TableTypes, Start extends string> = Extract<Order<Of>, `${Start}${string}`>;

type Expand<Tables extends TableTypes, Of extends TableTypes, Given> = {
  [Name in LookupName<Of> | keyof Of["collections"] | KeysOf<Given>]?: Name extends keyof Of["collections"]
    ? RelatedQuery<Tables, Of["collections"][Name], Query, At<Given, Name>>
    : Name extends LookupName<Of>
      ? LookupQuery<Tables, TargetOf<Of["columns"][Name]>, At<Given, Name>>
      : `${Of["name"]} has no lookup or collection ${Name & string}`;
};

type LookupQuery<Tables extends TableTypes, Target, Given, Chosen = ChosenTarget<Target, At<Given, "table">>> =
  IfOne<Chosen, true, false> extends true
    ? RelatedQuery<Tables, Chosen, Selection & Pick<Expansion, "where"> & { table?: Target }, Given>
    : { table: Target; select?: unknown; expand?: unknown; where?: unknown };

type RelatedQuery<Tables extends TableTypes, Name, Options, Given> =
  IsNever<TableNamed<Tables, Name>> extends true
    ? NotInSchema<Name>
    : TypedQuery<Tables, TableNamed<Tables, Name>, Options, Given>;

/** A call without options has the type of all that it could have been given, in which `select` is optional. */
type SelectedName<Of extends TableTypes, Given, Listed = ItemOf<At<Given, "select">>> = Given extends { select: object }
  ? Listed
  : IsNever<Listed> extends true
    ? DefaultName<Of>
    : ColumnName<Of> extends Listed
      ? DefaultName<Of>
      : Listed;

/** The row that a read with the options `Given` resolves to. */
export type ReadRow<
  Tables extends TableTypes,
  Of extends TableTypes,
  Given,
  Expanded = Given extends { expand: infer Expand } ? Expand : never,
> = Of extends unknown
  ? Flat<
      RowOf<Of, Exclude<SelectedName<Of, Given>, KeysOf<Expanded>> & ColumnName<Of>> & {
        [Name in KeysOf<Expanded>]: Name extends keyof Of["collections"]
          ? ReadRow<Tables, TableNamed<Tables, Of["collections"][Name]>, At<Expanded, Name>>[]
          : ExpandedLookup<Tables, TargetOf<At<Of["columns"], Name>>, At<Expanded, Name>> | null;
      }
    >
  : never;

/** A row of a target that was not expanded is a plain `Lookup`. */
type ExpandedLookup<Tables extends TableTypes, Target extends string, Given, All = Target> = Target extends unknown
  ? Target extends ChosenTarget<All, At<Given, "table">>
    ? WithLookup<Target, ReadRow<Tables, TableNamed<Tables, Target>, Given>>
    : Lookup<Target>
  : never;

type WithLookup<Target extends string, Read> = Flat<Omit<Lookup<Target>, keyof Read> & Read>;
