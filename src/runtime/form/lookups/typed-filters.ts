import type { At, Checked, IfOne, IsNever, KeysOf } from "../../query/argument-types.js";
import type { Operand, WhereOn } from "../../query/typed-where.js";
import type { ColumnName, IsUntyped, NoColumn, NotInSchema, TableNamed, TableTypes } from "../../schema/table-types.js";
import type { AnyClient, ClientWith } from "../../webapi/typed-client.js";
import type { FilterContext } from "./filter-runs.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import type { FormColumn, FormTarget, FormValue, LookupControl } from "../typed-form.js";

type Narrowed = "formContext" | "api" | "control" | "table" | "tiers" | "where" | "triggeringAttributes";

/** Without a client, the lookup's targets as the form's type has them. If it lacks one, they go unchecked. */
export type TargetTables<Context, Control, Related = At<At<Context, "~types">, "related">> =
  IsNever<Related> extends true
    ? TableTypes
    : [FormTarget<Context, Control>] extends [keyof Related]
      ? { [Name in keyof Related]: RelatedTable<Name & string, Related[Name] & object> }[keyof Related]
      : TableTypes;

interface RelatedTable<Name extends string, Columns extends object> extends TableTypes {
  name: Name;
  id: `${Name}id` | "activityid";
  columns: Columns;
  guids: `${Name}id` | "activityid";
}

export interface ClientOption<Tables extends TableTypes, Api> {
  /** Only conditions on related rows need it. Without it the rows come from `Xrm.WebApi`, also offline. */
  api?: ClientWith<Tables> & Api;
}

/** The tables that names are checked against. An untyped client leaves every name unchecked. */
export type Known<Tables extends TableTypes, Api> = [Api] extends [AnyClient]
  ? "~types" extends (string extends keyof Api ? never : keyof Api)
    ? Tables
    : TableTypes
  : Tables;

/** The tables that the lookup can point at and that the client knows. */
export type FilterableTable<Context, Control, Tables extends TableTypes> = FormTarget<Context, Control> &
  Tables["name"];

export interface TypedLookupOptions<Context, Control, Tables extends TableTypes, Name, Tiers, Where> extends Omit<
  FilterLookupOptions,
  Narrowed
> {
  formContext: Context;
  /** A lookup control or its column. */
  control: Settled<Context, Control, Tables, Name>;
  /** The table to filter. By default the lookup's only target. */
  table?: Name;
  /** From the narrowest to the widest. The lookup offers the rows of the first that has any. */
  tiers?: Tiers;
  /** Conditions that hold in every tier. */
  where?: Where;
  /** The columns that function tiers read. Those of the other tiers need not be listed. */
  triggeringAttributes?: readonly FormColumn<Context>[];
}

/** `Control`, or why its lookup does not settle which table to filter. */
type Settled<Context, Control, Tables extends TableTypes, Name, Target = FormTarget<Context, Control>> =
  IsNever<FilterableTable<Context, Control, Tables>> extends true
    ? Control extends LookupControl<Context>
      ? NotInSchema<Target>
      : Control
    : [
          IsNever<Name>,
          IfOne<Target, true, false>,
          LookupControl<Context> extends Control ? IfOne<Control, true, false> : true,
        ] extends [true, false, true]
      ? "this lookup has several targets, so table is needed"
      : Control;

/** The table that is filtered, or an untyped one if that cannot be told. */
export type Filtered<Context, Control, Tables extends TableTypes, Name> = [
  IsNever<Name> extends true ? FormTarget<Context, Control> : Name,
] extends [infer Chosen]
  ? string extends Chosen | Tables["name"]
    ? TableTypes
    : IsNever<TableNamed<Tables, Chosen>> extends true
      ? TableTypes
      : TableNamed<Tables, Chosen>
  : never;

type ResultOf<Given> = Given extends (...context: never) => infer Result ? NonNullable<Awaited<Result>> : never;

type FunctionTier<Context, Where> = (
  context: FilterContext<Context>,
) => Where | null | undefined | PromiseLike<Where | null | undefined>;

/** A multi-select or a party list on the form stands for any of its items. */
type Input<Value> = Value extends readonly (infer Item)[] ? Item : Exclude<Value, null>;

type Comparable<Context, Of extends TableTypes, Column extends ColumnName<Of>, Name> = Name extends unknown
  ? unknown extends FormValue<Context, Name>
    ? Name
    : IsNever<FormTarget<Context, Name>> extends true
      ? Input<FormValue<Context, Name>> extends Operand<Of, Column, number> | Input<Of["columns"][Column]>
        ? Name
        : never
      : Row<FormTarget<Context, Name>> extends Operand<Of, Column, Row<FormTarget<Context, Name>>>
        ? Name
        : never
  : never;

type Row<Target> = { entityType: Target; id: string };

type TierInput<Context, Of extends TableTypes, Column extends ColumnName<Of>, Given> =
  IsNever<Given> extends true
    ? FormColumn<Context>
    : Given extends FormColumn<Context>
      ? IsNever<Comparable<Context, Of, Column, Given>> extends true
        ? `a form column that can be compared with ${Of["name"]}.${Column & string}`
        : FormColumn<Context>
      : FormColumn<Context>;

type ColumnTier<Context, Of extends TableTypes, Given> =
  IsUntyped<Of> extends true
    ? Readonly<Record<string, FormColumn<Context>>>
    : {
        readonly [Column in ColumnName<Of> | KeysOf<Given>]?: Column extends ColumnName<Of>
          ? TierInput<Context, Of, Column, NonNullable<At<Given, Column>>>
          : string extends Column
            ? string
            : NoColumn<Of, Column>;
      };

type Tier<Context, Tables extends TableTypes, Of extends TableTypes, Given> = unknown extends Given
  ? FunctionTier<Context, WhereOn<Tables, Of, never>> | ColumnTier<Context, Of, never>
  : Given extends (...context: never) => unknown
    ? FunctionTier<Context, WhereOn<Tables, Of, ResultOf<Given>>>
    : ColumnTier<Context, Of, Given>;

export type TypedTiers<Context, Tables extends TableTypes, Of extends TableTypes, Given> = {
  readonly [Index in keyof Given]: Tier<Context, Tables, Of, Given[Index]>;
};

export type CheckedTiers<Context, Tables extends TableTypes, Of extends TableTypes, Given> = Checked<
  Given,
  TypedTiers<Context, Tables, Of, Given>
>;
