import type { Lookup } from "../../odata/lookup.js";
import type { WhereObject } from "../../query/where.js";
import type { TableSchema } from "../../schema/table.js";
import type { Client } from "../../webapi/untyped-client.js";

export interface TierSearch {
  readonly api: Client;
  readonly table: TableSchema;
  readonly signal: AbortSignal;
}

export interface TierChoice {
  readonly where: WhereObject;
  /** The tier's row, if it is the first and has exactly one, and that was asked. */
  readonly onlyRow?: Lookup;
  /** Those of the given rows that the tier leaves out. */
  readonly outside: Lookup[];
}

/**
 * The first of `wheres` that has rows, or else the last. Every question goes out at once, also those about tiers that
 * turn out not to matter, so that the user waits for one round trip.
 */
export async function chooseTier(
  search: TierSearch,
  wheres: readonly WhereObject[],
  wantsOnlyRow: boolean,
  current: readonly Lookup[],
): Promise<TierChoice> {
  const { api, table, signal } = search;
  const { name: entityType, id, primaryName } = table;
  const answers = await Promise.all(
    wheres.map(async (where, index) => {
      const isForOnlyRow = wantsOnlyRow && !index;
      const select = isForOnlyRow && primaryName ? [primaryName] : [];
      const needsRows = isForOnlyRow || index < wheres.length - 1;
      const [rows, outside] = await Promise.all([
        needsRows
          ? api.list(entityType, { select, where: onOffer(table, where), top: isForOnlyRow ? 2 : 1, signal })
          : [],
        rowsOutside(search, where, current),
      ]);
      const [row] = isForOnlyRow && rows.length === 1 ? rows : [];
      const onlyRow = row && { entityType, id: row[id] as string, name: row[primaryName ?? ""] as string | undefined };
      return { where, onlyRow, outside, hasRows: rows.length > 0 };
    }),
  );
  return answers.find((answer) => answer.hasRows) ?? (answers.at(-1) as TierChoice);
}

/** A lookup's view hides inactive rows, so they must not fill a tier or be selected, unless `where` asks by state. */
function onOffer({ columns, parties }: TableSchema, where: WhereObject): WhereObject {
  const hidesInactive = columns.statecode && !parties && !/"stat(e|us)code":/.test(JSON.stringify(where));
  return hidesInactive ? { and: [where, { statecode: 0 }] } : where;
}

/** The service is asked, since only it knows how it compares text and dates. */
export async function rowsOutside(
  { api, table, signal }: TierSearch,
  where: WhereObject,
  rows: readonly Lookup[],
): Promise<Lookup[]> {
  if (!rows.length) return [];
  const given = { or: rows.map(({ id }) => ({ [table.id]: id })) };
  const inside = await api.list(table.name, { select: [], where: { and: [where, given] }, signal });
  return rows.filter((row) => !inside.some((found) => found[table.id] === row.id));
}
