import { snapshot } from "../../odata/snapshot.js";
import { CALL_OPTIONS, checkOptions } from "../check-options.js";
import { collectionOf, targetOf } from "../../schema/names.js";
import type { TableTypes } from "../../schema/table-types.js";
import { connectionOf } from "../connection.js";
import type { CallOptions } from "../transport/client-options.js";
import type { WritePlan } from "./plan-write.js";
import type { Scope } from "../metadata/resolver.js";
import { bindPath, rowPath, tableOfRow } from "../row-path.js";
import { JSON_BODY } from "../transport/transport.js";
import type { AnyClient, ClientWith } from "../typed-client.js";
import type { CollectionName, MemberRow, OwnRow } from "./typed-writes.js";
import type { LinkOperation, RowReference } from "../untyped-client.js";

/** Adds `related` to a collection of `row`, one-to-many or many-to-many. */
export function associate<
  Tables extends TableTypes,
  const Owner,
  Name extends CollectionName<Tables, Owner>,
  const Related,
>(
  api: ClientWith<Tables>,
  row: OwnRow<Tables, Owner>,
  collection: Name,
  related: MemberRow<Tables, Owner, Name, Related>,
  options?: CallOptions,
): Promise<void>;
export function associate(
  api: AnyClient,
  row: RowReference,
  collection: string,
  related: RowReference,
  options: CallOptions = {},
): Promise<void> {
  return link(api, { type: "associate", table: row.entityType, id: row.id, collection, related }, options);
}

/** Takes `related` out of a collection of `row`. Neither row is deleted. */
export function disassociate<
  Tables extends TableTypes,
  const Owner,
  Name extends CollectionName<Tables, Owner>,
  const Related,
>(
  api: ClientWith<Tables>,
  row: OwnRow<Tables, Owner>,
  collection: Name,
  related: MemberRow<Tables, Owner, Name, Related>,
  options?: CallOptions,
): Promise<void>;
export function disassociate(
  api: AnyClient,
  row: RowReference,
  collection: string,
  related: RowReference,
  options: CallOptions = {},
): Promise<void> {
  return link(api, { type: "disassociate", table: row.entityType, id: row.id, collection, related }, options);
}

async function link(api: AnyClient, change: LinkOperation, given: CallOptions): Promise<void> {
  const { transport, resolve } = connectionOf(api);
  checkOptions(given, CALL_OPTIONS);
  const [operation, options] = snapshot([change, given] as const);
  const plan = await resolve((scope) => planLink(scope, operation, transport.root()), options, operation);
  await transport.send(plan, options);
}

export function planLink(scope: Scope, operation: LinkOperation, root: string): WritePlan {
  const { id, collection, related } = operation;
  const table = scope.table(operation.table);
  const [target, , intersect] = collectionOf(table, collection);
  // A one-to-many link is a column of the related row.
  if (!intersect) scope.checkRollback?.(target);
  const row = related as unknown as Record<string, unknown>;
  targetOf(table, collection, [target], tableOfRow(scope, row, collection));
  const bind = bindPath(scope, row, target, collection);
  // Unlike a bind, a `$ref` must be absolute.
  const link = bind.startsWith("/") ? root + bind.slice(1) : bind;
  const path = `${rowPath(scope, table.name, id)}/${collection}/$ref`;
  const finish = (): undefined => undefined;
  return operation.type === "associate"
    ? { method: "POST", path, headers: JSON_BODY, body: JSON.stringify({ "@odata.id": link }), finish }
    : { method: "DELETE", path: `${path}?$id=${encodeURIComponent(link)}`, headers: {}, finish };
}
