import type { Organisation } from "../organisation.js";
import type { Follower, Store } from "../store/store.js";
import type { StoredRow } from "../store/values.js";
import type { Scope } from "./field.js";
import { comparePositions, type Position, positionOf, type SortKey } from "./order.js";
import { SortedList } from "./sorted-list.js";

/** A query whose result is what each row of its table gives by itself. Its order must end in that table's id. */
export interface RowQuery {
  readonly table: string;
  readonly keys: readonly SortKey[];
  /** What was read to compile it, such as a hierarchy. A change there can change what any row gives. */
  readonly sharedReads: readonly string[];
  /** At least the rows that give something. */
  candidates(): readonly StoredRow[];
  scopesOf(row: StoredRow): Scope[];
}

/** A query that needs all its rows at once, to group them. It is run again when one of its tables has changed. */
export interface WholeQuery {
  readonly tables: readonly string[];
  /** In order. */
  run(): Scope[];
}

export interface PageRequest {
  /** The same for every page of one query. */
  readonly identity: string;
  readonly isFirst: boolean;
  /** The number of rows to skip, or for a `RowQuery` the position of the last row that was read. */
  readonly start: number | Position;
  readonly size: number;
  /** Whether a query for the next page can follow. */
  readonly goesOn: boolean;
}

export interface ResultPage {
  readonly rows: Scope[];
  readonly total: number;
  readonly hasMore: boolean;
}

interface Entry {
  readonly scope: Scope;
  readonly position: Position;
}

/** Later pages reuse the sorted result, so that reading a table in pages stays linear, whatever is written between. */
export function readPage(
  { store, caller }: Organisation,
  query: RowQuery | WholeQuery,
  request: PageRequest,
): ResultPage {
  const key = `${caller.id} ${request.identity}`;
  const remembered = request.isFirst ? undefined : store.recall(key);
  const result = "run" in query ? WholeResult.of(query, remembered) : LiveResult.of(store, query, remembered);
  const start = typeof request.start === "number" ? request.start : (result as LiveResult).indexAfter(request.start);
  const rows = result.slice(start, request.size);
  const hasMore = request.goesOn && start + rows.length < result.size;
  store.remember(key, hasMore ? result : undefined);
  return { rows, total: result.size, hasMore };
}

/** It knows what each row's part of it was worked out from, and redoes only the parts that a write has touched. */
class LiveResult implements Follower {
  readonly #list: SortedList<Entry>;
  readonly #entries = new Map<string, Entry[]>();
  /** By read, the ids of the rows that made it. */
  readonly #readers = new Map<string, string[]>();
  readonly #stale = new Set<string>();
  readonly #sharedReads: Set<string>;
  #isOutdated = false;

  static of(store: Store, query: RowQuery, remembered: Follower | undefined): LiveResult {
    if (!(remembered instanceof LiveResult) || remembered.#isOutdated) return new LiveResult(store, query);
    remembered.#refresh();
    return remembered;
  }

  private constructor(
    private readonly store: Store,
    private readonly query: RowQuery,
  ) {
    this.#sharedReads = new Set(query.sharedReads);
    this.#list = new SortedList(
      query.candidates().flatMap((row) => this.#evaluate(row)),
      (left, right) => comparePositions(query.keys, left.position, right.position),
    );
  }

  get size(): number {
    return this.#list.size;
  }

  /** Rows added or deleted since the position was read shift nothing. */
  indexAfter(last: Position): number {
    return this.#list.count(({ position }) => comparePositions(this.query.keys, position, last) <= 0);
  }

  slice(start: number, count: number): Scope[] {
    return this.#list.slice(start, count).map(({ scope }) => scope);
  }

  notice(table: string, id: string, reads: readonly string[]): void {
    if (table === this.query.table) this.#stale.add(id);
    for (const read of reads) {
      this.#isOutdated ||= this.#sharedReads.has(read);
      for (const reader of this.#readers.get(read) ?? []) this.#stale.add(reader);
      this.#readers.delete(read);
    }
  }

  #refresh(): void {
    for (const id of this.#stale) {
      for (const entry of this.#entries.get(id) ?? []) this.#list.remove(entry);
      this.#entries.delete(id);
      const row = this.store.get(this.query.table, id);
      for (const entry of row ? this.#evaluate(row) : []) this.#list.add(entry);
    }
    this.#stale.clear();
  }

  #evaluate(row: StoredRow): Entry[] {
    const { keys, scopesOf } = this.query;
    const [entries, reads] = this.store.watch(() =>
      scopesOf(row).map((scope) => ({ scope, position: positionOf(keys, scope) })),
    );
    if (entries.length > 0) this.#entries.set(row.id, entries);
    for (const read of reads) if (!this.#readers.get(read)?.push(row.id)) this.#readers.set(read, [row.id]);
    return entries;
  }
}

class WholeResult implements Follower {
  readonly #rows: Scope[];
  #isOutdated = false;

  static of(query: WholeQuery, remembered: Follower | undefined): WholeResult {
    return remembered instanceof WholeResult && !remembered.#isOutdated ? remembered : new WholeResult(query);
  }

  private constructor(private readonly query: WholeQuery) {
    this.#rows = query.run();
  }

  get size(): number {
    return this.#rows.length;
  }

  slice(start: number, count: number): Scope[] {
    return this.#rows.slice(start, start + count);
  }

  notice(table: string): void {
    this.#isOutdated ||= this.query.tables.includes(table);
  }
}
