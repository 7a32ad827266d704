import { writeFetchFilter } from "../../query/fetch-filter.js";
import type { Checked } from "../../query/argument-types.js";
import { readWhere } from "../../query/read-where.js";
import type { WhereOn } from "../../query/typed-where.js";
import type { WhereObject } from "../../query/where.js";
import type { IsUntyped, TableNamed, TableTypes } from "../../schema/table-types.js";
import { connectionOf } from "../connection.js";
import type { CallOptions } from "../transport/client-options.js";
import type { AnyClient, ClientWith } from "../typed-client.js";

/** `toFetchFilter` with the table's metadata: it checks names, and knows date behaviours and related rows. */
export function resolveFetchFilter<Tables extends TableTypes, Name extends Tables["name"], const Given>(
  api: ClientWith<Tables>,
  table: Name,
  where: Checked<Given, WhereOn<Tables, IsUntyped<Tables> extends true ? Tables : TableNamed<Tables, Name>, Given>>,
  options?: CallOptions,
): Promise<string>;
export async function resolveFetchFilter(
  api: AnyClient,
  table: string,
  where: WhereObject,
  options: CallOptions = {},
): Promise<string> {
  return connectionOf(api).resolve((scope) => {
    const schema = scope.table(table);
    return writeFetchFilter(readWhere(where, { table: schema, findTable: scope.table }), schema.id);
  }, options);
}
