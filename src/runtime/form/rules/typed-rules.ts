import type { Lookup } from "../../odata/lookup.js";
import type { At, IsNever, KeysOf } from "../../query/argument-types.js";
import type { ChoicesOperators, EqualityOperators, OrderOperators, TextOperators } from "../../query/where.js";
import type { IsPartyList, TargetOf } from "../../schema/table-types.js";
import type { ColumnsOf, IsTypedForm } from "../typed-form.js";

// `Context` can be a union of generated forms, for a script that serves several. It has the names of them all.

type TypesOf<Context, Part> = At<At<Context, "~types">, Part>;
type Names<Context, Known> = IsTypedForm<Context> extends true ? Known & string : string;

export type ColumnName<Context> = Names<Context, KeysOf<TypesOf<Context, "columns">>>;
export type ControlName<Context> = Names<Context, KeysOf<TypesOf<Context, "controls">> | `header_process_${string}`>;
export type TabName<Context> = Names<Context, KeysOf<TypesOf<Context, "tabs">>>;
export type SectionName<Context> = Names<Context, At<TypesOf<Context, "tabs">, KeysOf<TypesOf<Context, "tabs">>>>;

export type ValueOf<Context, Name> = IsTypedForm<Context> extends true ? At<ColumnsOf<Context>, Name> : unknown;

export type FormValues<Context> = { readonly [Name in ColumnName<Context>]: ValueOf<Context, Name> };

/** A `where` over the form's values, with the operators that a form can judge. */
export type FormWhere<Context> =
  IsTypedForm<Context> extends true
    ? { [Name in ColumnName<Context>]?: ColumnCondition<ValueOf<Context, Name>> } & Joins<Context>
    : { [column: string]: unknown };

interface Joins<Context> {
  and?: readonly FormWhere<Context>[];
  or?: readonly FormWhere<Context>[];
  not?: FormWhere<Context>;
}

type DayOperators = { [Name in "on" | "onOrAfter" | "onOrBefore"]?: Date | string };
type Row<Target extends string> = string | Lookup<Target> | readonly Lookup<Target>[];

type ColumnCondition<Value, Filled = Exclude<Value, null>> = unknown extends Value
  ? unknown
  : | null
    | ([Filled] extends [number[]]
        ? EqualityOperators<never> & ChoicesOperators<Filled[number]>
        : [Filled] extends [unknown[]]
          ? EqualityOperators<never>
          : [Filled] extends [Lookup]
            ? Row<TargetOf<Filled>> | EqualityOperators<Row<TargetOf<Filled>>>
            : [Filled] extends [Date]
              ? Date | string | (OrderOperators<Date | string> & DayOperators)
              : [Filled] extends [string]
                ? string | (OrderOperators<string> & TextOperators)
                : [Filled] extends [boolean]
                  ? boolean | EqualityOperators<boolean>
                  : Filled | OrderOperators<Filled>);

/** What a rule can put in a column that is read as `Value`. */
export type RuleValue<Value> = unknown extends Value
  ? string | number | boolean | Date | Lookup | readonly unknown[] | null
  : (Value extends (infer Item)[] ? readonly Item[] : Value) | null;

/** The options of a choice or a multi-select. A yes/no has 0 and 1. */
export type OptionOf<Value> = unknown extends Value
  ? number
  : Value extends boolean
    ? 0 | 1
    : Extract<Value extends (infer Item)[] ? Item : Value, number>;

/** The form's lookups that hold one row. */
export type RelatedLookup<Context> = {
  [Name in ColumnName<Context>]: unknown extends ValueOf<Context, Name>
    ? Name
    : IsPartyList<ValueOf<Context, Name>> extends true
      ? never
      : IsNever<TargetOf<ValueOf<Context, Name>>> extends true
        ? never
        : Name;
}[ColumnName<Context>];

type ColumnsOfTable<Context, Table> = Table extends unknown
  ? IsNever<At<TypesOf<Context, "related">, Table>> extends true
    ? Record<string, unknown>
    : At<TypesOf<Context, "related">, Table>
  : never;

type TargetColumns<Context, Name> =
  unknown extends ValueOf<Context, Name>
    ? Record<string, unknown>
    : ColumnsOfTable<Context, TargetOf<ValueOf<Context, Name>>>;

/** Of a lookup with several targets, the columns that they all have. */
export type RelatedColumn<Context, Name> = keyof TargetColumns<Context, Name> & string;

export type RelatedRow<Context, Name, Column extends string> = {
  [Key in Column]: Key extends keyof TargetColumns<Context, Name> ? TargetColumns<Context, Name>[Key] : unknown;
};
