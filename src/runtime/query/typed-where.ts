import type { Lookup } from "../odata/lookup.js";
import type {
  ColumnName,
  IsPartyList,
  IsUntyped,
  NoColumn,
  NotInSchema,
  TableNamed,
  TableTypes,
  TargetOf,
} from "../schema/table-types.js";
import type {
  At,
  IfOne,
  IsAnyValue,
  IsNever,
  IsWrongRow,
  ItemOf,
  KeysOf,
  PlainValue,
  PossibleTable,
  WithKeysOf,
} from "./argument-types.js";
import type {
  CollectionOperators,
  DateOperators,
  EqualityOperators,
  LookupOperators,
  Operators,
  OrderOperators,
  TextOperators,
  UserOperators,
  WhereObject,
} from "./where.js";

/** A `where` on a generated table. `Related` are the tables that its conditions on related rows can reach. */
export type WhereOf<Of extends TableTypes, Related extends TableTypes = never> = Conditions<Related, Of, never>;

type ConditionKeys<Of extends TableTypes> = { [Name in keyof (Of["columns"] & Of["collections"])]: unknown } & Record<
  "and" | "or" | "not",
  unknown
>;

type Conditions<Tables extends TableTypes, Of extends TableTypes, Given> = {
  [Key in keyof WithKeysOf<ConditionKeys<Of>, Given>]?: Key extends "and" | "or"
    ? WhereList<Tables, Of, At<Given, Key>>
    : Key extends "not"
      ? TypedWhere<Tables, Of, At<Given, Key>>
      : Key extends ColumnName<Of>
        ? Condition<Tables, Of, Key, At<Given, Key>>
        : Key extends keyof Of["collections"]
          ? CollectionCondition<Tables, Of["collections"][Key], At<Given, Key>>
          : string extends Key
            ? unknown
            : NoColumn<Of, Key>;
};

/** A `where` that is an object, on a table that may be untyped. */
export type WhereOn<Tables extends TableTypes, Of extends TableTypes, Given> =
  IsUntyped<Of> extends true ? WhereObject : DefinedConditions<Tables, Of, Given>;

export type TypedWhere<Tables extends TableTypes, Of extends TableTypes, Given> =
  IsNever<Given> extends true
    ? string | Conditions<Tables, Of, never>
    : Given extends string
      ? string
      : DefinedConditions<Tables, Of, Given>;

/** The keys that are there and may hold `undefined`. Without `strictNullChecks` the compiler cannot tell. */
type UndefinedKey<Given> = undefined extends null
  ? never
  : {
      [Key in KeysOf<Given>]: undefined extends At<Given, Key>
        ? IsAnyValue<At<Given, Key>> extends true
          ? never
          : Given extends Record<Key, unknown>
            ? Key
            : never
        : never;
    }[KeysOf<Given>];

/** Leaving such a condition out would match more rows than were meant, so the call would fail. */
type DefinedConditions<Tables extends TableTypes, Of extends TableTypes, Given> =
  IsNever<UndefinedKey<Given>> extends true
    ? Conditions<Tables, Of, Given>
    : {
        [Key in KeysOf<Given>]: Key extends UndefinedKey<Given> ? "a condition cannot be undefined: use null" : unknown;
      };

type WhereList<Tables extends TableTypes, Of extends TableTypes, Given> = [Given] extends [readonly unknown[]]
  ? IsNever<Given> extends true
    ? readonly TypedWhere<Tables, Of, never>[]
    : { readonly [Index in keyof Given]: TypedWhere<Tables, Of, Given[Index]> }
  : readonly TypedWhere<Tables, Of, ItemOf<Given>>[];

type RelatedWhere<Tables extends TableTypes, Name, Given> =
  IsNever<TableNamed<Tables, Name>> extends true
    ? { [Sentence in NotInSchema<Name>]: never }
    : TypedWhere<Tables, TableNamed<Tables, Name>, Given>;

type CollectionCondition<Tables extends TableTypes, Name, Given> = {
  [Operator in keyof CollectionOperators | KeysOf<Given>]?: Operator extends keyof CollectionOperators
    ? RelatedWhere<Tables, Name, At<Given, Operator>>
    : "a collection takes some, none or every";
};

type ValueOf<Of extends TableTypes, Name extends ColumnName<Of>> = Exclude<Of["columns"][Name], null>;

type Condition<Tables extends TableTypes, Of extends TableTypes, Name extends ColumnName<Of>, Given> =
  IsPartyList<Of["columns"][Name]> extends true
    ? `${Name & string} is a party list, which cannot be filtered`
    : IsNever<Given> extends true
      ? Operand<Of, Name, never> | null | OperatorsOn<Tables, Of, Name, never>
      : IsAnyValue<Given> extends true
        ? unknown
        : Given extends Date | readonly unknown[] | { id: unknown }
          ? Operand<Of, Name, Given> | null
          : Given extends object
            ? OperatorsOn<Tables, Of, Name, Given>
            : Operand<Of, Name, Given> | null;

/** What a column can be compared with. */
export type Operand<Of extends TableTypes, Name extends ColumnName<Of>, Given> =
  IsAnyValue<Given> extends true
    ? unknown
    : ValueOf<Of, Name> extends { entityType: string }
      ? RowOperand<TargetOf<ValueOf<Of, Name>>, Given>
      : Name extends Of["guids"]
        ? RowOperand<Name extends Of["id"] ? Of["name"] : string, Given>
        : ValueOf<Of, Name> extends unknown[]
          ? never
          : PlainValue<ValueOf<Of, Name>, Given>;

type RowOperand<Target, Given> =
  IsNever<Given> extends true
    ? string | RowWithId<Target, never> | readonly RowWithId<Target, never>[]
    : Given extends readonly unknown[]
      ? readonly RowWithId<Target, ItemOf<Given>>[]
      : Given extends object
        ? RowWithId<Target, Given>
        : string;

type RowWithId<Target, Given> =
  IsWrongRow<Target, Given> extends true
    ? Lookup<Target & string>
    : { entityType?: PossibleTable<Target>; id: string; name?: string | null | undefined };

type Equality = keyof EqualityOperators<unknown>;
type Order = keyof OrderOperators<unknown>;

type OperatorName<Of extends TableTypes, Name extends ColumnName<Of>, Value = ValueOf<Of, Name>> = [Value] extends [
  { entityType: string },
]
  ? Equality | keyof UserOperators | keyof LookupOperators
  : Name extends Of["guids"]
    ? Order | keyof UserOperators
    : [Value] extends [string]
      ? Order | keyof TextOperators
      : [Value] extends [Date]
        ? Order | keyof DateOperators
        : [Value] extends [number]
          ? Order
          : [Value] extends [boolean]
            ? Equality
            : "eq" | "ne" | "containValues";

type OperatorsOn<Tables extends TableTypes, Of extends TableTypes, Name extends ColumnName<Of>, Given> = {
  [Operator in OperatorName<Of, Name> | KeysOf<Given>]?: Operator extends OperatorName<Of, Name>
    ? Operator extends "where"
      ? TargetWhere<Tables, TargetOf<ValueOf<Of, Name>>, Given>
      : Argument<Of, Name, Operator, At<Given, Operator>>
    : `${Name & string} has no operator ${Operator & string}`;
};

type Argument<Of extends TableTypes, Name extends ColumnName<Of>, Operator, Given> = Operator extends "eq" | "ne"
  ? Operand<Of, Name, Given> | null
  : Operator extends "in" | "notIn"
    ? readonly (Operand<Of, Name, ItemOf<Given>> | null)[]
    : Operator extends "between"
      ? readonly [Operand<Of, Name, ItemOf<Given>>, Operand<Of, Name, ItemOf<Given>>]
      : Operator extends Order
        ? Operand<Of, Name, Given>
        : Operator extends "containValues"
          ? readonly PlainValue<ItemOf<ValueOf<Of, Name>>, ItemOf<Given>>[]
          : Operator extends "table"
            ? TargetOf<ValueOf<Of, Name>>
            : Operators[Operator & keyof Operators];

/** The target that `table` chooses, or else all of them. */
export type ChosenTarget<Target, Table> = IsNever<Table & Target> extends true ? Target : Table & Target;

type TargetWhere<Tables extends TableTypes, Target, Given, Chosen = ChosenTarget<Target, At<Given, "table">>> =
  IfOne<Chosen, true, false> extends true
    ? RelatedWhere<Tables, Chosen, At<Given, "where">>
    : { "this lookup has several targets, so table is needed": never };
