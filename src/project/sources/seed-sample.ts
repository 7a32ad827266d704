import { messageOf } from "../../solution/door.js";
import type { Dataverse, EntityDefinition } from "../../testing/dataverse/door.js";
import type { SampleRows } from "./made-up-rows.js";

const REFUSED_ROW = /^rows\.(\w+)\[/;

/**
 * The organisation that `create` makes of the rows. One odd table must not keep every form from opening, so a table
 * whose made-up values are refused keeps only its ids, which other rows point at.
 */
export function seedSample(
  metadata: readonly EntityDefinition[],
  { rows, madeUpTables }: SampleRows,
  create: (rows: SampleRows["rows"]) => Dataverse,
): Dataverse {
  try {
    return create(rows);
  } catch (error) {
    const [, table = ""] = REFUSED_ROW.exec(messageOf(error)) ?? [];
    if (!madeUpTables.includes(table)) throw error;
    const id = metadata.find(({ LogicalName }) => LogicalName === table)!.PrimaryIdAttribute;
    const plainer = {
      rows: { ...rows, [table]: rows[table]!.map((row) => ({ [id]: row[id] })) },
      madeUpTables: madeUpTables.filter((other) => other !== table),
    };
    return seedSample(metadata, plainer, create);
  }
}
