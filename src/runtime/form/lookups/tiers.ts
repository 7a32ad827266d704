import { isEmpty, isObject } from "../../odata/objects.js";
import type { WhereObject } from "../../query/where.js";
import { columnOf } from "../../schema/names.js";
import { isLookup, type Column, type TableSchema } from "../../schema/table.js";
import type { FilterContext } from "./add-async-pre-search.js";
import { attributeOf, lookupControlsOf } from "../columns.js";

/** Each column of the table, and the column of the form that it must equal. */
export type ColumnTier = Readonly<Record<string, string>>;

/** Gives the conditions, or nothing to have the tier passed over. */
export type FunctionTier = (context: FilterContext) => TierWhere | PromiseLike<TierWhere>;

export type TierWhere = WhereObject | null | undefined;

export type Tier = ColumnTier | FunctionTier;

/** The form's columns that the tiers read. */
export function tierInputs(tiers: readonly Tier[]): string[] {
  const isValid = (tier: unknown): boolean =>
    typeof tier === "function" ||
    (isObject(tier) && Object.keys(tier).length > 0 && Object.values(tier).every((input) => typeof input === "string"));
  if (!Array.isArray(tiers) || !tiers.every(isValid)) {
    throw new Error('tiers must be a list such as [{ "table column": "form column" }]');
  }
  return tiers.flatMap((tier: Tier) => (typeof tier === "function" ? [] : Object.values(tier)));
}

/** Refuses a wrong column when the form opens, and not only once its tier's inputs are filled. */
export function checkTiers(tiers: readonly Tier[], table: TableSchema): TableSchema {
  for (const tier of tiers)
    if (typeof tier !== "function") Object.keys(tier).forEach((column) => columnOf(table, column));
  return table;
}

/** A tier's conditions as the form stands. There are none if an input is empty, or is a row that it cannot match. */
export function columnWhere(tier: ColumnTier, formContext: Xrm.FormContext, table: TableSchema): TierWhere {
  const where: WhereObject = {};
  for (const [column, name] of Object.entries(tier)) {
    const input = attributeOf(formContext, name);
    const value: unknown = input.getValue();
    const values = [value]
      .flat()
      .filter((item) => !isEmpty(item) && item !== "" && !isOtherTarget(item, input, table.columns[column]));
    if (!values.length) return undefined;
    // A multi-select or a party list on the form stands for any of its items.
    where[column] = values.length > 1 ? { in: values } : values[0];
  }
  return where;
}

/** A customer can be a contact where the column holds accounts. With an input of one table that is a mistake. */
function isOtherTarget(item: unknown, input: Xrm.Attributes.Attribute, column: Column | undefined): boolean {
  if (!isObject(item) || !isLookup(column) || String(item.entityType) in column.lookup) return false;
  return lookupControlsOf(input)[0]?.getEntityTypes().length !== 1;
}
