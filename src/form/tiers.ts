import { isEmpty, isObject } from "../odata/objects.js";
import type { WhereObject } from "../query/where.js";
import { columnOf } from "../schema/names.js";
import type { TableSchema } from "../schema/table.js";
import type { FilterContext } from "./add-async-pre-search.js";
import { attributeOf } from "./columns.js";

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

/** A tier's conditions as the form stands now. There are none if one of its inputs is empty. */
export async function tierWhere(tier: Tier, context: FilterContext): Promise<TierWhere> {
  if (typeof tier === "function") return tier(context);
  const where: WhereObject = {};
  for (const [column, input] of Object.entries(tier)) {
    const value: unknown = attributeOf(context.formContext, input).getValue();
    const values = [value].flat().filter((item) => !isEmpty(item) && item !== "");
    if (!values.length) return undefined;
    // A multi-select or a party list on the form stands for any of its items.
    where[column] = values.length > 1 ? { in: values } : values[0];
  }
  return where;
}
