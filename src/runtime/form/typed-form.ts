/* eslint-disable @microsoft/power-apps/avoid-unpub-api -- These are types, which the rule takes for calls. */
import type { Lookup } from "../odata/lookup.js";
import type {
  At,
  Checked,
  IsAnyValue,
  IsNever,
  ItemOf,
  PlainValue,
  PossibleTable,
  IsWrongRow,
  UnlessUntyped,
} from "../query/argument-types.js";
import type { IsPartyList, TargetOf } from "../schema/table-types.js";

/**
 * A generated form. `Columns` has the type of each column as the client reads it. `Controls` has the name of each
 * control's column, or the control's own type if it has none. `Tabs` has the names of each tab's sections, and
 * `Related` the columns of each table that a lookup can point at. Without those two, any such name compiles.
 */
export interface Form<Columns, Controls, Tabs = Record<string, string>, Related = unknown> extends AnyForm {
  readonly "~types"?: { columns: Columns; controls: Controls; tabs: Tabs; related: Related };
  ui: FormUi<Tabs>;
  getAttribute<Name extends keyof Columns | Search<AnyAttribute> = Matching<AnyAttribute>>(
    name?: Name,
  ): UnlessUntyped<Name, [Name] extends [keyof Columns] ? Attribute<Columns[Name]> : Found<AnyAttribute, Name>>;
  getControl<Name extends keyof Controls | ProcessControl | Search<AnyControl> = Matching<AnyControl>>(
    name?: Name,
  ): UnlessUntyped<
    Name,
    [Name] extends [keyof Controls] ? NamedControl<Columns, Controls[Name]> : Found<AnyControl, Name>
  >;
}

interface FormUi<Tabs> extends Xrm.Ui {
  tabs: NamedItems<{ [Name in keyof Tabs]: FormTab<Tabs[Name] & string> }, Xrm.Controls.Tab>;
}

interface FormTab<Sections extends string> extends Xrm.Controls.Tab {
  sections: NamedItems<Record<Sections, Xrm.Controls.Section>, Xrm.Controls.Section>;
}

/**
 * A name that is written out must be one of `Items`. Any other text is looked up when the script runs.
 * `get<Tab>(name)` takes the caller's word for it, as in @types/xrm.
 */
interface NamedItems<Items, Item> extends Xrm.Collection.ItemCollection<Item> {
  get<Name extends string | Search<Item> | Item = Matching<Item>>(
    name?: string extends Name
      ? Name
      : Name extends keyof Items | Search<Item>
        ? Name
        : Name extends Item
          ? string | number
          : keyof Items,
  ): UnlessUntyped<
    Name,
    [Name] extends [Matching<Item>]
      ? Item[]
      : [Name] extends [Item]
        ? Name
        : string extends keyof Items
          ? Item | null
          : [Name] extends [keyof Items]
            ? Items[Name]
            : Item | null
  >;
}

type AnyForm = Xrm.FormContext;
type AnyAttribute = Xrm.Attributes.Attribute;
type AnyControl = Xrm.Controls.Control;

/** FormXml does not list the controls of a process flow. */
type ProcessControl = `header_process_${string}`;

type Matching<Item> = Xrm.Collection.MatchingDelegate<Item>;

type Search<Item> = number | Matching<Item>;

/** The last case is that of a wrong name, which has had its error already. */
type Found<Item, By> = [By] extends [Matching<Item>]
  ? Item[]
  : [By] extends [number]
    ? Item | null
    : [By] extends [ProcessControl]
      ? Xrm.Controls.StandardControl | null
      : Item;

type NamedControl<Columns, Entry> = Entry extends keyof Columns ? Control<Columns[Entry]> : Entry;

interface LookupAttribute<Target extends string> extends Omit<Xrm.Attributes.LookupAttribute, "getValue" | "setValue"> {
  getValue(): Lookup<Target>[] | null;
  setValue<const Given>(
    value: Checked<Given, IsAnyValue<Given> extends true ? unknown : readonly FormRow<Target, ItemOf<Given>>[] | null>,
  ): void;
}

type Attribute<Value, Set = Exclude<Value, null>> = unknown extends Value
  ? Xrm.Attributes.Attribute
  : IsPartyList<Value> extends true
    ? LookupAttribute<TargetOf<Value> | "unresolvedaddress">
    : [Set] extends [Lookup]
      ? LookupAttribute<TargetOf<Value>>
      : [Set] extends [string]
        ? Xrm.Attributes.StringAttribute
        : [Set] extends [boolean]
          ? Xrm.Attributes.BooleanAttribute
          : [Set] extends [Date]
            ? Xrm.Attributes.DateAttribute
            : [Set] extends [number[]]
              ? Xrm.Attributes.MultiSelectOptionSetAttribute<Set[number]>
              : IsChoice<Set> extends true
                ? Xrm.Attributes.OptionSetAttribute<Set & number>
                : Xrm.Attributes.NumberAttribute;

/** A choice whose options the snapshot lacks is `number & {}`, which takes any number but is not the same type. */
type IsChoice<Value> = (<T>() => T extends Value ? 1 : 0) extends <T>() => T extends number ? 1 : 0 ? false : true;

type Control<Value, Set = Exclude<Value, null>> = unknown extends Value
  ? Xrm.Controls.StandardControl
  : IsNever<TargetOf<Value>> extends false
    ? Xrm.Controls.LookupControl
    : [Set] extends [string]
      ? Xrm.Controls.StringControl
      : [Set] extends [boolean]
        ? Xrm.Controls.BooleanControl
        : [Set] extends [Date]
          ? Xrm.Controls.DateControl
          : [Set] extends [number[]]
            ? Xrm.Controls.MultiSelectOptionSetControl
            : IsChoice<Set> extends true
              ? Xrm.Controls.OptionSetControl
              : Xrm.Controls.NumberControl;

export type IsTypedForm<Context> = string extends keyof Context ? false : "~types" extends keyof Context ? true : false;

/** A form's columns. An untyped form has every name, of an unknown type. */
export type ColumnsOf<Context> =
  IsTypedForm<Context> extends true ? At<At<Context, "~types">, "columns"> : Record<string, unknown>;

type ControlsOf<Context> = At<At<Context, "~types">, "controls">;

export type FormColumn<Context> = IsTypedForm<Context> extends true ? keyof ColumnsOf<Context> : string;

export type FormValue<Context, Name> = IsTypedForm<Context> extends true ? At<ColumnsOf<Context>, Name> : unknown;

/** The tables that a column, or the column of a control, can hold. Where its type is not known, any. */
export type FormTarget<Context, Name> = Name extends keyof ControlsOf<Context> | keyof ColumnsOf<Context> | string
  ? IsTypedForm<Context> extends true
    ? Name extends ProcessControl
      ? string
      : Targets<FormValue<Context, Name extends FormColumn<Context> ? Name : At<ControlsOf<Context>, Name>>>
    : string
  : never;

type Targets<Value> = unknown extends Value ? string : TargetOf<Value>;

type LookupsAmong<Context, Name> = Name extends unknown
  ? IsNever<FormTarget<Context, Name>> extends true
    ? never
    : Name
  : never;

export type LookupColumn<Context> = LookupsAmong<Context, FormColumn<Context>>;

export type LookupControl<Context> =
  IsTypedForm<Context> extends true
    ? LookupsAmong<Context, FormColumn<Context> | keyof ControlsOf<Context> | ProcessControl>
    : string;

type FormRow<Target, Given> =
  IsWrongRow<Target, Given> extends true
    ? Lookup<Target & string>
    : { entityType: PossibleTable<Target>; id: string; name?: string | null | undefined };

type FormRows<Target, Address, Given> = Given extends readonly unknown[]
  ? { readonly [Index in keyof Given]: FormRow<Target, Given[Index]> | Address }
  : Given extends null
    ? never
    : FormRow<Target, Given> | Address;

/** What `setValue` takes for a column that is read as `Value`. A form takes no date as text. */
export type Settable<Value, Given> = unknown extends Value
  ? unknown
  : IsAnyValue<Given> extends true
    ? unknown
    : IsPartyList<Value> extends true
      ? FormRows<TargetOf<Value> | "unresolvedaddress", string, Given> | null
      : [Value] extends [Lookup | null]
        ? FormRows<TargetOf<Value>, never, Given> | null
        : [Value] extends [unknown[] | null]
          ? readonly PlainValue<ItemOf<Value>, ItemOf<Given>>[] | null
          : [Value] extends [Date | null]
            ? Date | null
            : PlainValue<Exclude<Value, null>, Given> | null;
