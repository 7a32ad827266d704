import type { Lookup } from "../../odata/lookup.js";
import type { IsUntyped, TableTypes } from "../../schema/table-types.js";
import { MOST_REQUESTS, planOperation, sendBatch } from "./batch.js";
import { connectionOf, type Connection } from "../connection.js";
import type { CallOptions } from "../transport/client-options.js";
import type { WritePlan } from "../write/plan-write.js";
import { expectSuccess, unreadable } from "../transport/http-reply.js";
import { retriesOf } from "../transport/transport.js";
import type { AnyClient, ClientWith } from "../typed-client.js";
import type { TypedChangeSet, TypedWrite, WriteTo } from "../write/typed-writes.js";
import type { Operation, RowId, RowReference } from "../untyped-client.js";

/** Collects the writes of a transaction. Nothing is sent until the function that was given it returns. */
export interface ChangeSet {
  /** The result stands for the new row in later writes of this change set, and nowhere else. */
  create(table: string, data: object): Lookup;
  update(table: string, id: RowId, data: object, options?: { etag?: string }): void;
  upsert(table: string, id: RowId, data: object, options?: { etag?: string }): void;
  delete(table: string, id: RowId, options?: { etag?: string }): void;
  associate(row: RowReference, collection: string, related: RowReference): void;
  disassociate(row: RowReference, collection: string, related: RowReference): void;
}

/**
 * Sends writes as one change set: all are saved, or none. It resolves to the row of each create, update and upsert,
 * in the order of the writes, and to `undefined` for the others.
 */
export function transaction<Tables extends TableTypes, const Write extends WriteTo<Tables>>(
  api: ClientWith<Tables>,
  writes:
    | readonly TypedWrite<Tables, Write>[]
    | Iterable<TypedWrite<Tables, Write>>
    | ((changes: IsUntyped<Tables> extends true ? ChangeSet : TypedChangeSet<Tables>) => void | Promise<void>),
  options?: CallOptions,
): Promise<(Lookup | undefined)[]>;
export async function transaction(
  api: AnyClient,
  writes: Iterable<Operation> | ((changes: ChangeSet) => void | Promise<void>),
  options: CallOptions = {},
): Promise<(Lookup | undefined)[]> {
  const connection = connectionOf(api);
  const operations = typeof writes === "function" ? await collect(writes) : [...writes];
  if (operations.length > MOST_REQUESTS) {
    throw new Error(`A transaction takes at most ${MOST_REQUESTS} operations, not ${operations.length}. Use bulk`);
  }
  if (!operations.length) return [];

  const plans = await planAll(connection, operations, options);
  const { transport } = connection;
  const retries = retriesOf(transport.options, options);
  for (let attempt = 0; ; attempt++) {
    const { outer, replies, parts } = await sendBatch(transport, plans, true, options);
    const failure = parts.find(({ status }) => status >= 400);
    // A change set that fails is rolled back, so all of it can be sent again.
    if (failure?.status === 429) transport.holdBack(failure, attempt);
    if (failure?.status === 429 && attempt < retries) continue;
    try {
      if (failure) expectSuccess(failure);
    } catch (error) {
      throw blame(error, operations, replies.indexOf(failure));
    }

    const rows: (Lookup | undefined)[] = [];
    plans.forEach((plan, index) => {
      const reply = replies[index];
      if (!reply) throw unreadable(outer);
      const row = plan.finish(reply) as Lookup | undefined;
      rows.push(row?.id.startsWith("$") ? rows[Number(row.id.slice(1)) - 1] : row);
    });
    return rows;
  }
}

async function planAll(connection: Connection, operations: Operation[], options: CallOptions): Promise<WritePlan[]> {
  const root = connection.transport.root();
  const plans: WritePlan[] = [];
  try {
    // When the build is run again, it goes on from the operation that broke it off.
    await connection.resolve(
      (scope) => {
        const changeSet = { ...scope, earlier: plans.length };
        for (; changeSet.earlier < operations.length; changeSet.earlier++) {
          plans.push(planOperation(changeSet, operations[changeSet.earlier] as Operation, root));
        }
      },
      options,
      operations,
    );
  } catch (error) {
    throw options.signal?.aborted ? error : blame(error, operations, plans.length);
  }
  return plans;
}

/** Says in the error which operation it is about, if that is known. */
function blame(error: unknown, operations: Operation[], operationIndex: number): unknown {
  const operation = operations[operationIndex];
  if (!operation || !(error instanceof Error) || error instanceof DOMException) return error;
  const position = `Operation ${operationIndex + 1} of ${operations.length}`;
  return Object.assign(error, {
    operationIndex,
    message: `${position} (${operation.type} ${operation.table}): ${error.message}`,
  });
}

async function collect(build: (changes: ChangeSet) => void | Promise<void>): Promise<Operation[]> {
  const operations: Operation[] = [];
  const link = (type: "associate" | "disassociate"): ChangeSet["associate"] => {
    return (row, collection, related) =>
      operations.push({ type, table: row.entityType, id: row.id, collection, related });
  };
  await build({
    create: (table, data) => ({ entityType: table, id: `$${operations.push({ type: "create", table, data })}` }),
    update: (table, id, data, options) => operations.push({ type: "update", table, id, data, ...options }),
    upsert: (table, id, data, options) => operations.push({ type: "upsert", table, id, data, ...options }),
    delete: (table, id, options) => operations.push({ type: "delete", table, id, ...options }),
    associate: link("associate"),
    disassociate: link("disassociate"),
  });
  return operations;
}
