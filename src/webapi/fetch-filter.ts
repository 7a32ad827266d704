import { writeFetchFilter } from "../query/fetch-filter.js";
import { readWhere } from "../query/read-where.js";
import type { WhereObject } from "../query/where.js";
import { connectionOf } from "./connection.js";
import type { CallOptions } from "./options.js";
import type { Client } from "./types.js";

/** `toFetchFilter` with the table's metadata: it checks names, and knows date behaviours and related rows. */
export async function resolveFetchFilter(
  api: Client,
  table: string,
  where: WhereObject,
  options: CallOptions = {},
): Promise<string> {
  return connectionOf(api).resolve((scope) => {
    const schema = scope.table(table);
    return writeFetchFilter(readWhere(where, { table: schema, findTable: scope.table }), schema.id);
  }, options);
}
