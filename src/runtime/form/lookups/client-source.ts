import { columnOf } from "../../schema/names.js";
import { connectionOf } from "../../webapi/connection.js";
import { resolveFetchFilter } from "../../webapi/read/resolve-fetch-filter.js";
import type { AnyClient } from "../../webapi/typed-client.js";
import type { Client } from "../../webapi/untyped-client.js";
import type { RowSource } from "./row-source.js";

/** Rows through a client, which knows relationships too. */
export function clientSource(api: AnyClient, table: string): RowSource {
  const { resolve } = connectionOf(api);
  return {
    describe: (columns, signal) =>
      resolve(
        (scope) => {
          const schema = scope.table(table);
          columns.forEach((column) => columnOf(schema, column));
          return schema;
        },
        { signal },
      ),
    toXml: (where, signal) => resolveFetchFilter(api, table, where, { signal }),
    list: (query) => (api as Client).list(table, query),
  };
}
