import type { JsonObject } from "../../odata/objects.js";
import type { WhereObject } from "../../query/where.js";
import type { TableSchema } from "../../schema/table.js";

/** The rows of one table, for a filter to ask about. */
export interface RowSource {
  /** The table, with `statecode` if it has one. It is an error if it lacks one of `columns`. */
  describe(columns: readonly string[], signal: AbortSignal): Promise<TableSchema>;
  /** A FetchXML `<filter>`, for the lookup's search. */
  toXml(where: WhereObject, signal: AbortSignal): Promise<string>;
  /** Each row has its id, and the columns in `select`. */
  list(query: { select: string[]; where: WhereObject; top: number; signal: AbortSignal }): Promise<JsonObject[]>;
}
