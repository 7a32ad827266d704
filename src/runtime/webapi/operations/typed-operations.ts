import type { ODataFormattable } from "../../odata/entity-reference.js";
import type { Lookup } from "../../odata/lookup.js";
import type { At, IsAnyValue, IsNever, KeysOf, PlainValue } from "../../query/argument-types.js";
import type { TableTypes, TargetOf } from "../../schema/table-types.js";
import type { ExistingRow, LookupValue, RelatedRows } from "../write/typed-data.js";
import type { Row, RowReference } from "../untyped-client.js";

/** What the compiler knows of an action or a function. One with several bindings has a union of these. */
export interface OperationTypes {
  kind: "action" | "function";
  /** A `Lookup` if it is bound to a row, the table's name if it is bound to all of its rows. */
  boundTo?: Lookup | string;
  request: object;
  response: object;
}

type IsUntyped<Types extends OperationTypes> = OperationTypes extends Types ? true : false;

type BindingOf<Types> = Types extends { boundTo: infer Binding } ? Binding : undefined;

type ExpectedBinding<Tables extends TableTypes, Binding, Given> = Binding extends Lookup
  ? ExistingRow<Tables, Binding["entityType"], Given>
  : Binding;

export type BoundTo<Tables extends TableTypes, Types extends OperationTypes, Given> =
  IsUntyped<Types> extends true
    ? RowReference | string
    : [BindingOf<Types>] extends [undefined]
      ? "this operation is not bound"
      : [BindingOf<Types>] extends [Lookup]
        ? ExistingRow<Tables, TargetOf<BindingOf<Types>>, Given>
        : ExpectedBinding<Tables, BindingOf<Types>, Given>;

type Matching<Types, Bound> = Types extends unknown
  ? [Bound] extends [ExpectedBinding<TableTypes, BindingOf<Types>, Bound>]
    ? Types
    : never
  : never;

/** Those of an operation's bindings that the call can mean. */
type Chosen<Types extends OperationTypes, Bound> =
  IsNever<Matching<Types, Bound>> extends true ? Types : Matching<Types, Bound>;

/** `Definition`, or what is wrong with the call as a whole. */
export type Callable<Definition, Types extends OperationTypes, Kind, Given, Bound> =
  IsUntyped<Types> extends true
    ? Definition
    : Types["kind"] extends Kind
      ? [IsNever<Bound & {}>, Extract<BindingOf<Types>, undefined>] extends [true, never]
        ? "this operation needs the option boundTo"
        : [IsNever<Given>, object] extends [true, Chosen<Types, Bound>["request"]] | [false, object]
          ? Definition
          : "this operation needs parameters"
      : Kind extends "action"
        ? "this is a function: use callFunction"
        : "this is an action: use callAction";

type Parameter<Tables extends TableTypes, Value, Given> =
  IsAnyValue<Given> extends true
    ? unknown
    : [Value] extends [Lookup]
      ? Given extends ODataFormattable | readonly unknown[] | { entityType: unknown }
        ? LookupValue<Tables, Value["entityType"], Given>
        : Value
      : [Value] extends [readonly Lookup[]]
        ? RelatedRows<Tables, Value[number]["entityType"], Given>
        : [Value] extends [readonly (infer Item)[]]
          ? readonly Item[]
          : PlainValue<Value, Given>;

/** The required parameters that `Given` lacks. A misspelt one is better reported as that. */
type Missing<Request, Given> =
  IsNever<Given> extends true
    ? never
    : KeysOf<Given> extends keyof Request
      ? {
          [Name in keyof Request]-?: object extends Pick<Request, Name> ? never : Exclude<Name, KeysOf<Given>>;
        }[keyof Request]
      : never;

type Members<Tables extends TableTypes, Request, Given> = Request extends unknown
  ? IsNever<Missing<Request, Given>> extends false
    ? { [Name in Missing<Request, Given> | KeysOf<Given>]: Name extends KeysOf<Given> ? unknown : At<Request, Name> }
    : {
        [Name in keyof (Request & Partial<Record<KeysOf<Given>, unknown>>)]: Name extends keyof Request
          ? Parameter<Tables, NonNullable<Request[Name]>, At<Given, Name>> | Extract<Request[Name], null>
          : `there is no parameter ${Name & string}`;
      }
  : never;

export type RequestOf<Tables extends TableTypes, Types extends OperationTypes, Bound, Given> =
  IsUntyped<Types> extends true ? object : Members<Tables, Chosen<Types, Bound>["request"], Given>;

export type ResponseOf<Types extends OperationTypes, Bound> =
  IsUntyped<Types> extends true ? Row : Chosen<Types, Bound>["response"];
