import { toGuid } from "../../odata/guid.js";
import type { Lookup } from "../../odata/lookup.js";
import { isObject } from "../../odata/objects.js";
import { delay } from "../transport/abortable.js";
import { planOperation, sendBatch } from "./batch.js";
import type { Connection } from "../connection.js";
import type { DataverseError } from "../transport/dataverse-error.js";
import type { CallOptions } from "../transport/client-options.js";
import type { WritePlan } from "../write/plan-write.js";
import { expectSuccess, unreadable } from "../transport/http-reply.js";
import type { Scope } from "../metadata/resolver.js";
import { FIRST_BACKOFF, retriesOf } from "../transport/transport.js";
import type { Operation } from "../untyped-client.js";

/** What became of one operation. `index` is its position in the source, from 0. */
export type BulkOutcome<Write = Operation> = { index: number; operation: Write } & (
  | { status: "done"; /** Of a create, an update or an upsert. */ row?: Lookup }
  | { status: "failed" | "unknown"; error: Error }
);

export interface BulkRun<Write> {
  readonly connection: Connection;
  readonly options: CallOptions & { assignIds?: boolean };
  /** Operations that the service has answered for good. While this grows, a throttled chunk keeps its retries. */
  answered: number;
  report(outcome: BulkOutcome<Write>): void;
}

interface Pending<Write> {
  readonly index: number;
  readonly operation: Write;
  readonly plan: WritePlan;
  /** The row that a create makes, where its id was fixed beforehand. Such a create cannot succeed twice. */
  readonly row?: Lookup;
  /** Whether that id was made here, so that nothing else can have taken it. */
  readonly isOwnId?: boolean;
  /** The failure after which it is not known whether the write was saved. */
  doubt?: DataverseError;
  error?: Error;
}

const ID_TAKEN = "0x80040237";

/** Reports exactly one outcome for each operation, and never rejects. */
export async function writeChunk<Write extends Operation>(
  run: BulkRun<Write>,
  operations: Write[],
  firstIndex: number,
): Promise<void> {
  const { transport } = run.connection;
  const { signal } = run.options;
  const retries = retriesOf(transport.options, run.options);
  let pending = await planChunk(run, operations, firstIndex);

  for (let attempt = 0; pending.length;) {
    const answeredBefore = run.answered;
    pending = await sendChunk(run, pending, attempt);
    attempt = run.answered > answeredBefore ? 0 : attempt + 1;
    if (!retries || attempt > retries || signal?.aborted) break;
    if (attempt && pending.some((item) => item.error === item.doubt)) await delay(FIRST_BACKOFF * 2 ** (attempt - 1));
  }
  for (const item of pending) giveUp(run, item);
}

async function planChunk<Write extends Operation>(
  run: BulkRun<Write>,
  operations: Write[],
  firstIndex: number,
): Promise<Pending<Write>[]> {
  const { connection, options } = run;
  const newId = idSequence();
  const plan = (scope: Scope, operation: Operation): Pick<Pending<Write>, "plan" | "row" | "isOwnId"> => {
    const root = connection.transport.root();
    if (operation.type !== "create" || options.assignIds === false || !isObject(operation.data)) {
      return { plan: planOperation(scope, operation, root) };
    }
    const { name: entityType, id: column } = scope.table(operation.table);
    const given = operation.data[column];
    const id = given ? toGuid(given, column) : newId();
    const withId = { ...operation, data: { ...operation.data, [column]: id } };
    return { plan: planOperation(scope, withId, root), row: { entityType, id }, isOwnId: !given };
  };

  const pending: Pending<Write>[] = [];
  // A table that cannot be loaded is asked for once, and not again for each operation.
  const loads = new Map<string, Promise<unknown>>();
  let index = firstIndex;
  for (const operation of operations) {
    try {
      const { table } = operation;
      if (!loads.has(table))
        loads.set(
          table,
          connection.resolve((scope) => scope.table(table), options, operations),
        );
      await loads.get(table);
      pending.push({
        index,
        operation,
        ...(await connection.resolve((scope) => plan(scope, operation), options, operations)),
      });
    } catch (error) {
      run.report({ index, operation, status: "failed", error: error as Error });
    }
    index++;
  }
  return pending;
}

/** Sends the operations once, and returns those that are safe and worth sending again. */
async function sendChunk<Write>(
  run: BulkRun<Write>,
  items: Pending<Write>[],
  attempt: number,
): Promise<Pending<Write>[]> {
  const { transport } = run.connection;
  const again: Pending<Write>[] = [];
  const fail = (item: Pending<Write>, error: Error): void => {
    const { status, code, outcomeUnknown } = error as Partial<DataverseError>;
    item.error = error;
    if (outcomeUnknown) item.doubt = error as DataverseError;
    if (outcomeUnknown ? item.row : status === 429) return void again.push(item);
    run.answered++;
    if (item.doubt && item.isOwnId && code === ID_TAKEN) succeed(run, item, item.row);
    else giveUp(run, item);
  };

  try {
    const plans = items.map((item) => item.plan);
    const { outer, replies, parts } = await sendBatch(transport, plans, false, { ...run.options, retries: 0 });
    for (const part of parts) if (part.status === 429) transport.holdBack(part, attempt);
    items.forEach((item, position) => {
      const reply = replies[position];
      try {
        if (!reply) throw unreadable(outer);
        succeed(run, item, item.plan.finish(expectSuccess(reply)) as Lookup | undefined);
        run.answered++;
      } catch (error) {
        fail(item, error as Error);
      }
    });
  } catch (error) {
    for (const item of items) fail(item, (error ?? new Error("The request failed")) as Error);
  }
  return again;
}

function succeed<Write>(run: BulkRun<Write>, { index, operation }: Pending<Write>, row: Lookup | undefined): void {
  run.report({ index, operation, status: "done", row });
}

/** After a doubt, a refusal proves nothing: the first attempt may have been saved, and be the cause of it. */
function giveUp<Write>(run: BulkRun<Write>, { index, operation, doubt, error }: Pending<Write>): void {
  run.report({ index, operation, status: doubt ? "unknown" : "failed", error: doubt ?? (error as Error) });
}

/** SQL Server sorts ids by their last groups. Ids that differ only in the first stay together in its index. */
function idSequence(): () => string {
  // `crypto.randomUUID` is missing on an on-premises server without HTTPS.
  const digit = (): string => ((crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) % 16).toString(16);
  const tail = "xxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, digit);
  let count = 0;
  return () => (count++).toString(16).padStart(4, "0") + tail;
}
