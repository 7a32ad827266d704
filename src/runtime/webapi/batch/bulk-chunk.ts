import { toGuid } from "../../odata/guid.js";
import { NAMESPACE } from "../../odata/literals.js";
import type { Lookup } from "../../odata/lookup.js";
import { isObject, show } from "../../odata/objects.js";
import { delay } from "../transport/abortable.js";
import { planOperation, sendBatch } from "./batch.js";
import type { Connection } from "../connection.js";
import { readFirstPage } from "../read/paging.js";
import type { DataverseError } from "../transport/dataverse-error.js";
import type { CallOptions } from "../transport/client-options.js";
import type { WritePlan } from "../write/plan-write.js";
import { verifyWrite } from "../write/party-update.js";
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

/** An operation from the source, and a copy of what it held at that moment. */
export interface Taken<Write> {
  readonly index: number;
  readonly operation: Write;
  readonly copy: Write;
}

interface Pending<Write> extends Taken<Write> {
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
export async function writeChunk<Write extends Operation>(run: BulkRun<Write>, chunk: Taken<Write>[]): Promise<void> {
  const { transport } = run.connection;
  const { signal } = run.options;
  const retries = retriesOf(transport.options, run.options);
  let pending = await planChunk(run, chunk);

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
  chunk: Taken<Write>[],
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
  const copies = chunk.map(({ copy }) => copy);
  for (const taken of chunk) {
    try {
      const { table } = taken.copy;
      if (!loads.has(table)) {
        loads.set(
          table,
          connection.resolve((scope) => scope.table(table), options, copies),
        );
      }
      await loads.get(table);
      pending.push({ ...taken, ...(await connection.resolve((scope) => plan(scope, taken.copy), options, copies)) });
    } catch (error) {
      reportFailure(run, taken, "failed", error as Error);
    }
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
  const repeated: Pending<Write>[] = [];
  const unverified: [item: Pending<Write>, row: Lookup | undefined][] = [];
  const fail = (item: Pending<Write>, error: Error): void => {
    const { status, code, outcomeUnknown } = error as Partial<DataverseError>;
    item.error = error;
    if (outcomeUnknown) item.doubt = error as DataverseError;
    if (outcomeUnknown ? item.row : status === 429) return void again.push(item);
    run.answered++;
    if (item.doubt && item.isOwnId && code === ID_TAKEN) repeated.push(item);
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
        const row = item.plan.finish(expectSuccess(reply)) as Lookup | undefined;
        if (item.plan.verify) unverified.push([item, row]);
        else succeed(run, item, row);
        run.answered++;
      } catch (error) {
        fail(item, error as Error);
      }
    });
  } catch (error) {
    for (const item of items) fail(item, (error ?? new Error("The request failed")) as Error);
  }
  await settleCreates(run, repeated);
  for (const [item, row] of unverified) {
    await verifyWrite(run.connection.resolve, item.plan, run.options).then(
      () => succeed(run, item, row),
      (error: Error) => reportFailure(run, item, "unknown", error),
    );
  }
  return again;
}

/**
 * Creates that were sent again, and refused because an id is taken. It can be their own, taken by the first attempt,
 * or that of a row nested in them. So only a row that can be read counts as saved.
 */
async function settleCreates<Write>(run: BulkRun<Write>, items: Pending<Write>[]): Promise<void> {
  const saved = new Set<unknown>();
  for (const table of new Set(items.map(({ row }) => row?.entityType as string))) {
    const ids = items.flatMap(({ row }) => (row?.entityType === table ? row.id : []));
    for (const id of await findIds(run, table, ids).catch(() => [])) saved.add(id);
  }
  for (const item of items) {
    if (saved.has(item.row?.id)) succeed(run, item, item.row);
    else giveUp(run, item);
  }
}

async function findIds<Write>(
  { connection, options }: BulkRun<Write>,
  name: string,
  ids: string[],
): Promise<unknown[]> {
  const { set, id } = await connection.resolve((scope) => scope.table(name), options);
  const filter = encodeURIComponent(`${NAMESPACE}In(PropertyName='${id}',PropertyValues=${JSON.stringify(ids)})`);
  const rows = await readFirstPage(connection.transport, { path: `${set}?$select=${id}&$filter=${filter}` }, options);
  return rows.map((row) => row[id]);
}

function succeed<Write>(run: BulkRun<Write>, { index, operation }: Pending<Write>, row: Lookup | undefined): void {
  run.report({ index, operation, status: "done", row });
}

/** After a doubt, a refusal proves nothing: the first attempt may have been saved, and be the cause of it. */
function giveUp<Write>(run: BulkRun<Write>, item: Pending<Write>): void {
  reportFailure(run, item, item.doubt ? "unknown" : "failed", item.doubt ?? (item.error as Error));
}

/** The caller may send the operation again, so one that its source has changed since is reported as it was. */
function reportFailure<Write>(
  run: BulkRun<Write>,
  { index, operation, copy }: Taken<Write>,
  status: "failed" | "unknown",
  error: Error,
): void {
  run.report({ index, operation: show(operation) === show(copy) ? operation : copy, status, error });
}

/** SQL Server sorts ids by their last groups. Ids that differ only in the first stay together in its index. */
function idSequence(): () => string {
  // `crypto.randomUUID` is missing on an on-premises server without HTTPS.
  const digit = (): string => ((crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) % 16).toString(16);
  const tail = "xxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, digit);
  let count = 0;
  return () => (count++).toString(16).padStart(4, "0") + tail;
}
