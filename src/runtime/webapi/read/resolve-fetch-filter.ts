import { quote } from "../../odata/literals.js";
import { snapshot } from "../../odata/snapshot.js";
import { standardTypeCode } from "../../query/type-codes.js";
import type { Scope } from "../metadata/resolver.js";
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
  const taken = snapshot(where);
  return connectionOf(api).resolve((scope) => {
    const schema = scope.table(table);
    const filter = readWhere(taken, { table: schema, findTable: scope.table });
    return writeFetchFilter(filter, schema.id, (named, column) => typeCodeOf(scope, named, column));
  }, options);
}

/** A custom table has another code in each organisation, so no generated schema can hold it. */
function typeCodeOf(scope: Scope, table: string, column: string): number {
  const filter = encodeURIComponent(`LogicalName eq ${quote(table)}`);
  const path = `EntityDefinitions?$select=ObjectTypeCode&$filter=${filter}`;
  const code = standardTypeCode(table) ?? scope.query(path)[0]?.ObjectTypeCode;
  if (typeof code !== "number")
    throw new Error(`${column} holds the name of a table, and there is no table "${table}"`);
  return code;
}
