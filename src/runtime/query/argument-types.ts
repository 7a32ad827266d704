// No fixed type takes a lookup whose table is any `string`, as a form gives it, and yet refuses one whose table is
// known to be wrong. So a call infers what it was `Given`, and works out from that what it expects. A `Given` of
// `never` means that there is nothing to go by: an editor is listing choices, or a user has named the type.
// Where nothing would be right, the expected type is a sentence, which the compiler then prints.

export type IsNever<Type> = [Type] extends [never] ? true : false;

export type KeysOf<Given> = Given extends object ? keyof Given : never;

export type At<Given, Key> = Given extends object ? (Key extends keyof Given ? Given[Key] : never) : never;

export type ItemOf<Given> = Given extends readonly (infer Item)[] ? Item : never;

/** `Known` and the keys of `Given`. A type that maps over it keeps the comments of `Known`. */
export type WithKeysOf<Known, Given> = Known & Record<KeysOf<Given>, unknown>;

/** True for `unknown`, and for the value of an attribute of an untyped form. Only the run time can check those. */
export type IsAnyValue<Given> = string | number | boolean | Date extends Given ? true : false;

/** True if `Given` is a row of none of the `Wanted` tables. */
export type IsWrongRow<Wanted, Given, Table = At<Given, "entityType">> =
  IsNever<Table> extends true ? false : IsNever<Table & Wanted>;

/** Any table, for a row that is not known to be wrong. An editor offers the `Wanted` ones. */
export type PossibleTable<Wanted> = Wanted | (string & {});

/**
 * Passes an `any` through. The compiler fills type parameters with it to compare overloads, so this lets one signature
 * stand for several of an untyped interface. One signature gives a far shorter error.
 */
export type UnlessUntyped<Given, Result> = 0 extends 1 & Given ? Given : Result;

/** A value that is no row. A choice takes one of its options, or a number that could be one. */
export type PlainValue<Value, Given> = [Value] extends [Date]
  ? Date | string
  : [Value] extends [number]
    ? IsNever<Given> extends true
      ? Value | (number & {})
      : number extends Given
        ? number
        : Value extends unknown
          ? Value
          : never
    : Value;

/** For a parameter whose `Given` cannot be bounded by what is expected of it, since that would be circular. */
export type Checked<Given, Expected> = [Given] extends [Expected] ? Given : Expected;

/** `Then`, if `Name` is one table. Of several, the caller has to choose. */
export type IfOne<Name, Then, Else, All = Name> = Name extends unknown ? ([All] extends [Name] ? Then : Else) : never;
