import type { Organisation } from "../organisation.js";
import type { Follower, Store } from "../store/store.js";
import type { StoredRow } from "../store/values.js";
import type { Scope } from "./field.js";
import { GroupedList, type Grouping, type Member } from "./grouped-list.js";
import { comparePositions, type Position, positionOf, type SortKey } from "./order.js";
import { SortedList } from "./sorted-list.js";

/** A query whose result is what each row of its table gives by itself. Its order must tell those rows apart. */
export interface RowQuery {
  readonly table: string;
  readonly keys: readonly SortKey[];
  /** What was read to compile it, such as a hierarchy. A change there can change what any row gives. */
  readonly sharedReads: readonly string[];
  /** Makes one result of several of these. */
  readonly grouping?: Grouping;
  /** At least the rows that give something. */
  candidates(): readonly StoredRow[];
  scopesOf(row: StoredRow): Scope[];
  /** The row that a write to another table may make a candidate. It has read nothing yet that could tell of that. */
  linkedBy?(table: string, id: string): string | undefined;
}

export interface PageRequest {
  /** The same for every page of one query. */
  readonly identity: string;
  readonly isFirst: boolean;
  /** The number of rows to skip, or without a grouping the position of the last row that was read. */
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

interface Entry extends Member {
  readonly position: Position;
  /** Its place among what its row gives. */
  readonly index: number;
}

/** Later pages reuse the sorted result, so that reading a table in pages stays linear, whatever is written between. */
export function readPage({ store, caller }: Organisation, query: RowQuery, request: PageRequest): ResultPage {
  const key = `${caller.id} ${request.identity}`;
  const remembered = request.isFirst ? undefined : store.recall(key);
  const result = LiveResult.of(store, query, remembered);
  const start = typeof request.start === "number" ? request.start : result.indexAfter(request.start);
  const rows = result.slice(start, request.size);
  const hasMore = request.goesOn && start + rows.length < result.size;
  store.remember(key, hasMore ? result : undefined);
  return { rows, total: result.size, hasMore };
}

/** It knows what each row's part of it was worked out from, and redoes only the parts that a write has touched. */
class LiveResult implements Follower {
  readonly #list: SortedList<Entry> | GroupedList<Entry>;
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
    const entries = query.candidates().flatMap((row) => this.#evaluate(row));
    const compare = (left: Entry, right: Entry): number =>
      comparePositions(query.keys, left.position, right.position) || left.index - right.index;
    this.#list = query.grouping ? new GroupedList(entries, compare, query.grouping) : new SortedList(entries, compare);
  }

  get size(): number {
    return this.#list.size;
  }

  /** Rows added or deleted since the position was read shift nothing. */
  indexAfter(last: Position): number {
    return (this.#list as SortedList<Entry>).count(
      ({ position }) => comparePositions(this.query.keys, position, last) <= 0,
    );
  }

  slice(start: number, count: number): Scope[] {
    return this.#list.slice(start, count).map(({ scope }) => scope);
  }

  notice(table: string, id: string, reads: readonly string[]): void {
    const own = table === this.query.table ? id : this.query.linkedBy?.(table, id);
    if (own) this.#stale.add(own);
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
    const { keys, scopesOf, grouping } = this.query;
    const [entries, reads] = this.store.watch(() =>
      scopesOf(row).map((scope, index) => ({
        scope,
        index,
        position: positionOf(keys, scope),
        values: grouping?.measures.map(({ field }) => field.read(scope)) ?? [],
      })),
    );
    if (entries.length > 0) this.#entries.set(row.id, entries);
    for (const read of reads) if (!this.#readers.get(read)?.push(row.id)) this.#readers.set(read, [row.id]);
    return entries;
  }
}
