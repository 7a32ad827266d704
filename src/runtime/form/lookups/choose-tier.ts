import { bareId } from "../../odata/guid.js";
import type { Lookup } from "../../odata/lookup.js";
import { conditionsOf } from "../../query/conditions-of.js";
import type { WhereObject } from "../../query/where.js";
import type { TableSchema } from "../../schema/table.js";
import { toLookup } from "../values.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import type { RowSource } from "./row-source.js";
import { columnWhere, tierColumns, type Tier, type TierWhere } from "./tiers.js";

/** What a run wants to know besides the filter. */
export interface Questions {
  /** The rows to be judged. */
  readonly rows: readonly Lookup[];
  readonly wantsOnlyRow: boolean;
}

export interface TierChoice {
  readonly where: WhereObject;
  /** The same, as a `<filter>`. */
  readonly xml: string;
  /** The tier's row, if it is the first and has exactly one, and that was asked. */
  readonly onlyRow?: Lookup;
  /** Those of the given rows that the tier leaves out. */
  readonly outside: readonly Lookup[];
}

const NO_ROWS: WhereObject = { or: [] };

/**
 * The first usable tier that has rows, or else the last. Every question goes out at once, also those about tiers that
 * turn out not to matter, so that the user waits for one round trip.
 */
export async function chooseTier(
  { formContext, tiers = [], where: fixed = {}, whenEmpty }: FilterLookupOptions,
  source: RowSource,
  { rows, wantsOnlyRow }: Questions,
  signal: AbortSignal,
): Promise<TierChoice> {
  // A wrong column is refused when the form opens, and not only once its tier's inputs are filled.
  const describing = source.describe(tierColumns(tiers), signal);
  const whereOf = async (tier: Tier): Promise<TierWhere> =>
    typeof tier === "function" ? tier({ formContext, signal }) : columnWhere(tier, formContext, await describing);
  const [table, ...ofTiers] = await Promise.all([describing, ...tiers.map(whereOf)]);
  signal.throwIfAborted();

  const usable = ofTiers.flatMap((ofTier) => (ofTier ? { and: [fixed, ofTier] } : []));
  if (!usable.length && tiers.length && whenEmpty !== "all") {
    return { where: NO_ROWS, xml: await source.toXml(NO_ROWS, signal), outside: rows };
  }

  const wheres: WhereObject[] = usable.length ? usable : [fixed];
  const answers = await Promise.all(
    wheres.map(async (where, index) => {
      const isForOnlyRow = wantsOnlyRow && !index && Boolean(ofTiers[0] || !tiers.length);
      const needsRows = isForOnlyRow || index < wheres.length - 1;
      const [xml, offered, outside] = await Promise.all([
        source.toXml(where, signal),
        needsRows ? firstRows(source, table, where, isForOnlyRow, signal) : [],
        rowsOutside(source, where, rows, signal),
      ]);
      const onlyRow = isForOnlyRow && offered.length === 1 ? offered[0] : undefined;
      return { where, xml, onlyRow, outside, hasRows: offered.length > 0 };
    }),
  );
  return answers.find((answer) => answer.hasRows) ?? (answers.at(-1) as TierChoice);
}

/** One row tells whether a tier has any, and two whether it has only one. */
async function firstRows(
  source: RowSource,
  table: TableSchema,
  where: WhereObject,
  isForOnlyRow: boolean,
  signal: AbortSignal,
): Promise<Lookup[]> {
  const { name: entityType, id, primaryName = "" } = table;
  const select = isForOnlyRow && primaryName ? [primaryName] : [];
  const rows = await source.list({ select, where: onOffer(table, where), top: isForOnlyRow ? 2 : 1, signal });
  return rows.map((row) => toLookup({ entityType, id: row[id] as string, name: row[primaryName] as string }));
}

/** A lookup's view hides inactive rows, so they must not fill a tier or be selected, unless `where` asks by state. */
function onOffer({ columns, id }: TableSchema, where: WhereObject): WhereObject {
  const asksByState = conditionsOf(where).some(([name]) => /^stat(e|us)code$/.test(name));
  const hidesInactive = columns.statecode && id !== "activityid" && !asksByState;
  return hidesInactive ? { and: [where, { statecode: 0 }] } : where;
}

/** The service is asked, since only it knows how it compares text and dates. */
export async function rowsOutside(
  source: RowSource,
  where: WhereObject,
  rows: readonly Lookup[],
  signal: AbortSignal,
): Promise<Lookup[]> {
  if (!rows.length) return [];
  const { id } = await source.describe([], signal);
  const given = { or: rows.map((row) => ({ [id]: row.id })) };
  const inside = await source.list({ select: [], where: { and: [where, given] }, top: rows.length, signal });
  return rows.filter((row) => !inside.some((found) => bareId(found[id] as string) === row.id));
}
