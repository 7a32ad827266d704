import type { ODataFormattable } from "../../odata/entity-reference.js";
import type { Lookup } from "../../odata/lookup.js";
import type { At, IfOne, IsAnyValue, IsNever, IsWrongRow, ItemOf, KeysOf } from "../../query/argument-types.js";
import type { PlainValue, PossibleTable, WithKeysOf } from "../../query/argument-types.js";
import type { ChosenTarget, Operand } from "../../query/typed-where.js";
import type { ColumnName, IsPartyList, IsUntyped, NoColumn, NotInSchema } from "../../schema/table-types.js";
import type { TableNamed, TableTypes, TargetOf } from "../../schema/table-types.js";
import type { RowId } from "../untyped-client.js";

export type WriteKind = "create" | "update" | "upsert";

/** The data of a write to a generated table. By default it suits both a create and an update. */
export type DataOf<Of extends TableTypes, Kind extends WriteKind = "create" | "update"> = Data<never, Of, Kind, never>;

type AllColumns<Of extends TableTypes> = Of["columns"] & Of["writeOnly"];

type ReadOnlyName<Of extends TableTypes> = Of["notOnCreate"] & Of["notOnUpdate"];

/** An update may repeat the id, so that a row that was read can be written back. */
type Barred<Of extends TableTypes, Kind> = Kind extends "create"
  ? Of["notOnCreate"]
  : Kind extends "update"
    ? Exclude<Of["notOnUpdate"], Of["id"]>
    : ReadOnlyName<Of>;

type DataKeys<Of extends TableTypes, Kind> = {
  [Name in keyof (AllColumns<Of> & Of["collections"]) as Exclude<Name, Barred<Of, Kind>>]: unknown;
};

export type Data<Tables extends TableTypes, Of extends TableTypes, Kind extends WriteKind, Given> = {
  [Key in keyof WithKeysOf<DataKeys<Of, Kind>, Given>]?: Key extends Barred<Of, Kind>
    ? `${Of["name"]}.${Key} ${Key extends ReadOnlyName<Of> ? "is read-only" : `cannot be set on ${Kind}`}`
    : Key extends keyof AllColumns<Of>
      ? Written<Tables, AllColumns<Of>[Key], At<Given, Key>>
      : Key extends keyof Of["collections"]
        ? RelatedRows<Tables, Of["collections"][Key] & string, At<Given, Key>>
        : Key extends "entityType"
          ? Of["name"]
          : string extends Key
            ? unknown
            : Key extends `${string}@${string}`
              ? unknown
              : NoColumn<Of, Key>;
};

/** What can be written to a column that is read as `Value`. */
type Written<Tables extends TableTypes, Value, Given> =
  IsAnyValue<Given> extends true
    ? unknown
    : IsPartyList<Value> extends true
      ? Parties<Tables, TargetOf<Value>, Given> | null
      : [Value] extends [{ entityType: string } | null]
        ? LookupValue<Tables, TargetOf<Value>, Given> | null
        : [Value] extends [unknown[] | null]
          ? readonly PlainValue<ItemOf<Value>, ItemOf<Given>>[] | null
          : PlainValue<Exclude<Value, null>, Given> | Extract<Value, null> | Extract<Given, ODataFormattable>;

export type LookupValue<Tables extends TableTypes, Target extends string, Given> =
  IsNever<Given> extends true
    ? RelatedRow<Tables, Target, never> | readonly ExistingRow<Tables, Target, never>[]
    : Given extends readonly unknown[]
      ? readonly RelatedRow<Tables, Target, ItemOf<Given>>[]
      : Given extends null | undefined
        ? never
        : RelatedRow<Tables, Target, Given>;

export type RelatedRows<Tables extends TableTypes, Target extends string, Given> =
  IsNever<Given> extends true
    ? readonly RelatedRow<Tables, Target, never>[]
    : Given extends readonly unknown[]
      ? { readonly [Index in keyof Given]: RelatedRow<Tables, Target, Given[Index]> }
      : readonly Lookup<Target>[];

/** A row to bind, or the data of one to insert. */
type RelatedRow<Tables extends TableTypes, Target extends string, Given> =
  IsNever<Given> extends true
    ? ExistingRow<Tables, Target, never> | ODataFormattable | NewRows<Tables, TableNamed<Tables, Target>>
    : Given extends ODataFormattable
      ? ODataFormattable
      : Given extends { id: unknown }
        ? ExistingRow<Tables, Target, Given>
        : Given extends Date
          ? Lookup<Target>
          : Given extends object
            ? NewRow<Tables, ChosenTarget<Target, At<Given, "entityType">> & string, Given>
            : IfOne<Target, string, never> | Lookup<Target>;

type NewRows<Tables extends TableTypes, Of extends TableTypes> = Of extends unknown
  ? Data<Tables, Of, "create", never>
  : never;

type NewRow<Tables extends TableTypes, Target extends string, Given> =
  IsUntyped<Tables> extends true
    ? { entityType: Target; [column: string]: unknown }
    : IfOne<Target, true, false> extends true
      ? IsNever<TableNamed<Tables, Target>> extends true
        ? NotInSchema<Target>
        : Data<Tables, TableNamed<Tables, Target>, "create", Given>
      : "a new row for a lookup with several targets needs one of them as its entityType";

export type ExistingRow<Tables extends TableTypes, Target extends string, Given> =
  IsWrongRow<Target, Given> extends true
    ? Lookup<Target>
    : {
        entityType: PossibleTable<Target>;
        id: IsNever<Given> extends true
          ? string
          : IdIn<Tables, ChosenTarget<Target, At<Given, "entityType">>, At<Given, "id">>;
        /** An expanded lookup has its row's `name` column here, which can be empty. */
        name?: string | null | undefined;
      };

type Parties<Tables extends TableTypes, Target extends string, Given> =
  IsNever<Given> extends true
    ? readonly (ExistingRow<Tables, Target, never> | ODataFormattable | string)[]
    : Given extends readonly unknown[]
      ? { readonly [Index in keyof Given]: Party<Tables, Target, Given[Index]> }
      : Party<Tables, Target, Given>;

type Party<Tables extends TableTypes, Target extends string, Given> = Given extends string | ODataFormattable
  ? Given
  : Given extends { entityType: "unresolvedaddress" }
    ? Lookup
    : ExistingRow<Tables, Target, Given>;

/** The id of a row of the table `Name`. A key needs the table's columns, so the table must be in the schema. */
export type IdIn<Tables extends TableTypes, Name, Given> = [Given] extends [string]
  ? string
  : IsUntyped<Tables> extends true
    ? RowId
    : IsNever<TableNamed<Tables, Name>> extends true
      ? string
      : TypedId<TableNamed<Tables, Name>, Given>;

/** An id, or the values of one of the table's alternate keys. */
export type TypedId<Of extends TableTypes, Given> =
  "entityType" extends KeysOf<Given> ? string : string | (Of extends unknown ? Key<Of, Of["keys"], Given> : never);

type Key<Of extends TableTypes, Names extends string[], Given> = Names extends unknown
  ? string[] extends Names
    ? { [Name in ColumnName<Of> | KeysOf<Given>]?: KeyValue<Of, Name, Given> }
    : { [Name in Names[number] | KeysOf<Given>]: Name extends Names[number] ? KeyValue<Of, Name, Given> : NotInKey }
  : never;

type NotInKey = "this column is not part of the alternate key";

type KeyValue<Of extends TableTypes, Name, Given> =
  Name extends ColumnName<Of>
    ? Name extends KeysOf<Given>
      ? Operand<Of, Name, At<Given, Name>>
      : Exclude<Of["columns"][Name], null>
    : NoColumn<Of, Name>;
