import { equalityKey, type StoredRow, type Value } from "./values.js";

interface Index {
  readonly columns: readonly string[];
  readonly ids: Map<string, Set<string>>;
}

/** A result that keeps itself up to date. `reads` are the lookups whose answers a write has changed: see `watch`. */
export interface Follower {
  notice(table: string, id: string, reads: readonly string[]): void;
}

interface TableRows {
  readonly rows: Map<string, StoredRow>;
  readonly indexes: Map<string, Index>;
  readonly dependedOn: Set<string>;
}

/** It has letters, so that a script which compares ids by case is caught. */
const ID_PREFIX = "da7aba5e-c0de-4bad-8ace-";
const FIRST_VERSION = 1000;
const REMEMBERED_RESULTS = 16;

/** Rows by table. A transaction keeps a log of what it replaced, so its cost does not grow with the store. */
export class Store {
  readonly #tables = new Map<string, TableRows>();
  readonly #undoLog: { table: string; id: string; before: StoredRow | undefined }[] = [];
  readonly #remembered = new Map<string, Follower>();
  #reads: string[] | undefined;
  #depth = 0;
  #version = FIRST_VERSION;
  #lastId = 0;

  /** Ids rise, in SQL Server's order too, as the platform's do. */
  newId(): string {
    return ID_PREFIX + (++this.#lastId).toString(16).padStart(12, "0");
  }

  /** Keeps `newId` clear of an id that came from outside, such as another organisation's rows. */
  reserve(id: string): void {
    if (id.startsWith(ID_PREFIX)) this.#lastId = Math.max(this.#lastId, parseInt(id.slice(ID_PREFIX.length), 16));
  }

  nextVersion(): number {
    return ++this.#version;
  }

  get(table: string, id: string): StoredRow | undefined {
    this.#reads?.push(`${table} ${id}`);
    return this.#tables.get(table)?.rows.get(id);
  }

  all(table: string): StoredRow[] {
    return [...(this.#tables.get(table)?.rows.values() ?? [])];
  }

  /** The rows whose columns equal the values. The first call for these columns builds an index. */
  where(table: string, columns: readonly string[], values: readonly (Value | undefined)[]): StoredRow[] {
    const stored = this.#table(table);
    const key = keyOf(values);
    if (key === undefined) return [];
    this.#reads?.push(`${table} ${columns.join()} ${key}`);
    let index = stored.indexes.get(columns.join());
    if (!index) {
      stored.indexes.set(columns.join(), (index = { columns, ids: new Map() }));
      for (const row of stored.rows.values()) entryOf(index, row)?.add(row.id);
    }
    return [...(index.ids.get(key) ?? [])].flatMap((id) => stored.rows.get(id) ?? []);
  }

  /** Counts as a read of this column in every row of the table. */
  dependOn(table: string, column: string): void {
    this.#table(table).dependedOn.add(column);
    this.#reads?.push(`${table}.${column}`);
  }

  /** The work's result, and a name for each `get`, `where` and `dependOn` that it made. */
  watch<Result>(work: () => Result): [result: Result, reads: string[]] {
    const [outer, reads] = [this.#reads, [] as string[]];
    this.#reads = reads;
    try {
      return [work(), reads];
    } finally {
      this.#reads = outer;
    }
  }

  /** Keeps one of the last few results, and tells it of each write. Without one, it forgets the key. */
  remember(key: string, result: Follower | undefined): void {
    this.#remembered.delete(key);
    if (result) this.#remembered.set(key, result);
    const [oldest = ""] = this.#remembered.keys();
    if (this.#remembered.size > REMEMBERED_RESULTS) this.#remembered.delete(oldest);
  }

  recall(key: string): Follower | undefined {
    return this.#remembered.get(key);
  }

  /** Stores a row, or removes it. */
  put(table: string, id: string, row: StoredRow | undefined): void {
    if (this.#depth > 0) this.#undoLog.push({ table, id, before: this.get(table, id) });
    this.#replace(table, id, row);
  }

  /** Undoes the work's writes if it throws, but for those to tables that `keeps`. Transactions nest. */
  transaction<Result>(work: () => Result, keeps?: (table: string) => boolean): Result {
    const mark = this.#undoLog.length;
    this.#depth++;
    try {
      return work();
    } catch (error) {
      const writes = this.#undoLog.splice(mark);
      for (const write of writes) if (keeps?.(write.table)) this.#undoLog.push(write);
      for (const { table, id, before } of writes.reverse()) if (!keeps?.(table)) this.#replace(table, id, before);
      throw error;
    } finally {
      if (--this.#depth === 0) this.#undoLog.length = 0;
    }
  }

  #table(name: string): TableRows {
    let stored = this.#tables.get(name);
    if (!stored) this.#tables.set(name, (stored = { rows: new Map(), indexes: new Map(), dependedOn: new Set() }));
    return stored;
  }

  #replace(table: string, id: string, row: StoredRow | undefined): void {
    const stored = this.#table(table);
    const before = stored.rows.get(id);
    for (const index of stored.indexes.values()) {
      // A row keeps its place, so that a write to another column does not reorder the pages of a join.
      if (before && row && keyIn(index, before) === keyIn(index, row)) continue;
      if (before) entryOf(index, before)?.delete(id);
      if (row) entryOf(index, row)?.add(id);
    }
    if (row) stored.rows.set(id, row);
    else stored.rows.delete(id);
    if (this.#remembered.size === 0) return;

    const reads = [`${table} ${id}`];
    for (const [columns, index] of stored.indexes) {
      for (const version of [before, row]) if (version) reads.push(`${table} ${columns} ${keyIn(index, version)}`);
    }
    for (const column of stored.dependedOn) {
      if (keyOf([before?.values.get(column)]) !== keyOf([row?.values.get(column)])) reads.push(`${table}.${column}`);
    }
    for (const result of this.#remembered.values()) result.notice(table, id, reads);
  }
}

export function oldestFirst(rows: StoredRow[]): StoredRow[] {
  return rows.sort((left, right) => left.sequence - right.sequence);
}

function keyOf(values: readonly (Value | undefined)[]): string | undefined {
  return values.every((value) => value !== undefined) ? JSON.stringify(values.map(equalityKey)) : undefined;
}

function keyIn({ columns }: Index, row: StoredRow): string | undefined {
  return keyOf(columns.map((column) => row.values.get(column)));
}

function entryOf(index: Index, row: StoredRow): Set<string> | undefined {
  const key = keyIn(index, row);
  if (key === undefined) return undefined;
  if (!index.ids.has(key)) index.ids.set(key, new Set());
  return index.ids.get(key);
}
