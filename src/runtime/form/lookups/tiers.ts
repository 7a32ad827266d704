import { isEmpty, isObject } from "../../odata/objects.js";
import type { WhereObject } from "../../query/where.js";
import { isLookup, type Column, type TableSchema } from "../../schema/table.js";
import type { FilterContext } from "./filter-runs.js";
import { attributeOf } from "../columns.js";
import { onlyTargetOf } from "./targets.js";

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

/** The table's columns that the tiers name. */
export function tierColumns(tiers: readonly Tier[]): string[] {
  return tiers.flatMap((tier) => (typeof tier === "function" ? [] : Object.keys(tier)));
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
  const targets = isLookup(column) ? Object.keys(column.lookup) : [];
  return isObject(item) && targets.length > 0 && !targets.includes(item.entityType as string) && !onlyTargetOf(input);
}
