import { snapshot } from "../../odata/snapshot.js";
import type { TableTypes } from "../../schema/table-types.js";
import { MOST_REQUESTS } from "./batch.js";
import { writeChunk, type BulkOutcome, type BulkRun, type Taken } from "./bulk-chunk.js";
import { CALL_OPTIONS, checkOptions } from "../check-options.js";
import { connectionOf } from "../connection.js";
import type { CallOptions } from "../transport/client-options.js";
import { checkCount } from "../read/plan-read.js";
import type { AnyClient, ClientWith } from "../typed-client.js";
import type { TypedWrite, WriteTo } from "../write/typed-writes.js";
import type { Operation } from "../untyped-client.js";

export interface BulkResult<Write = Operation> {
  /** The number of operations that were saved. */
  done: number;
  failed: Extract<BulkOutcome<Write>, { error: unknown }>[];
  /** These may or may not have been saved. */
  unknown: Extract<BulkOutcome<Write>, { error: unknown }>[];
}

export interface BulkOptions<Write = Operation> extends CallOptions {
  /** Operations in each request, up to 1,000. By default 100. */
  chunkSize?: number;
  /** Requests in flight. By default 4. */
  concurrency?: number;
  /**
   * By default each new row gets its id here, so that a create whose reply is lost can be sent again without making a
   * second row. Set false for a table that ignores the id it is given, as a virtual table may.
   */
  assignIds?: boolean;
  /** Called once for every operation that was taken from the source. */
  onOutcome?: (outcome: BulkOutcome<Write>) => void;
  /** Called after each chunk, with the result so far. */
  onProgress?: (result: Readonly<BulkResult<Write>>) => void;
}

const BULK_OPTIONS = ["chunkSize", "concurrency", "assignIds", "onOutcome", "onProgress", ...CALL_OPTIONS];

/**
 * Sends any number of writes, each on its own account and in no set order. A write that fails does not stop the rest.
 * If the signal aborts, or the source or a callback throws, it reports the chunks in flight and then rejects.
 */
export function bulk<Tables extends TableTypes, const Write extends WriteTo<Tables>>(
  api: ClientWith<Tables>,
  operations:
    | readonly TypedWrite<Tables, Write>[]
    | Iterable<TypedWrite<Tables, Write>>
    | AsyncIterable<TypedWrite<Tables, Write>>,
  options?: BulkOptions<Write>,
): Promise<BulkResult<Write>>;
export async function bulk<Write extends Operation>(
  api: AnyClient,
  operations: Iterable<Write> | AsyncIterable<Write>,
  given: BulkOptions<Write> = {},
): Promise<BulkResult<Write>> {
  checkOptions(given, BULK_OPTIONS);
  if (!(Symbol.iterator in Object(operations) || Symbol.asyncIterator in Object(operations))) {
    throw new Error("bulk takes an array of writes, or another iterable");
  }
  const options = snapshot(given);
  const { chunkSize = 100, concurrency = 4, onOutcome, onProgress, signal } = options;
  if (checkCount(chunkSize, "chunkSize", 1) > MOST_REQUESTS) throw new Error(`chunkSize is at most ${MOST_REQUESTS}`);
  checkCount(concurrency, "concurrency", 1);

  const result: BulkResult<Write> = { done: 0, failed: [], unknown: [] };
  const errors: unknown[] = [];
  const guarded = <Value>(callback: ((value: Value) => void) | undefined, value: Value): void => {
    try {
      callback?.(value);
    } catch (error) {
      errors.push(error);
    }
  };
  const run: BulkRun<Write> = {
    connection: connectionOf(api),
    options,
    answered: 0,
    report(outcome) {
      if (outcome.status === "done") result.done++;
      else result[outcome.status].push(outcome);
      guarded(onOutcome, outcome);
    },
  };

  const running = new Set<Promise<void>>();
  let taken = 0;
  let chunk: Taken<Write>[] = [];
  const startChunk = (): void => {
    const work = writeChunk(run, chunk).then(() => {
      running.delete(work);
      guarded(onProgress, result);
    });
    running.add(work);
    chunk = [];
  };
  try {
    signal?.throwIfAborted();
    // The writes of an array or a set were all handed over with the call. Those of any other source come one by one.
    const isWhole = Array.isArray(operations) || operations instanceof Set;
    const copies = isWhole ? Array.from(operations as Iterable<Write>, snapshot) : [];
    for await (const operation of isWhole ? [...(operations as Iterable<Write>)] : operations) {
      const copy = copies[taken] ?? snapshot(operation);
      if (chunk.push({ index: taken++, operation, copy }) === chunkSize) startChunk();
      if (running.size >= concurrency) await Promise.race(running);
      if (errors.length || signal?.aborted) break;
    }
  } catch (error) {
    errors.push(error);
  }
  if (chunk.length) startChunk();
  await Promise.all(running);

  if (errors.length) throw errors[0];
  signal?.throwIfAborted();
  for (const outcomes of [result.failed, result.unknown]) outcomes.sort((a, b) => a.index - b.index);
  return result;
}
