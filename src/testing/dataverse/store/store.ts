import { equalityKey, type StoredRow, type Value } from "./values.js";

interface Index {
  readonly columns: readonly string[];
  readonly ids: Map<string, Set<string>>;
}

interface TableRows {
  readonly rows: Map<string, StoredRow>;
  readonly indexes: Map<string, Index>;
}

/** It has letters, so that a script which compares ids by case is caught. */
const ID_PREFIX = "da7aba5e-c0de-4bad-8ace-";
const FIRST_VERSION = 1000;
const REMEMBERED_RESULTS = 8;

/** Rows by table. A transaction keeps a log of what it replaced, so its cost does not grow with the store. */
export class Store {
  readonly #tables = new Map<string, TableRows>();
  readonly #undoLog: { table: string; id: string; before: StoredRow | undefined }[] = [];
  readonly #remembered = new Map<string, unknown>();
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
    return this.#tables.get(table)?.rows.get(id);
  }

  all(table: string): StoredRow[] {
    return [...(this.#tables.get(table)?.rows.values() ?? [])];
  }

  /** The rows whose columns equal the values. The first call for these columns builds an index. */
  where(table: string, columns: readonly string[], values: readonly (Value | undefined)[]): StoredRow[] {
    const stored = this.#tables.get(table);
    const key = keyOf(values);
    if (!stored || key === undefined) return [];
    let index = stored.indexes.get(columns.join());
    if (!index) {
      stored.indexes.set(columns.join(), (index = { columns, ids: new Map() }));
      for (const row of stored.rows.values()) entryOf(index, row)?.add(row.id);
    }
    return [...(index.ids.get(key) ?? [])].flatMap((id) => stored.rows.get(id) ?? []);
  }

  /** Keeps one of the last few results that were worked out from the rows, until any row changes. */
  remember(key: string, result: unknown): void {
    this.#remembered.delete(key);
    this.#remembered.set(key, result);
    const [oldest = ""] = this.#remembered.keys();
    if (this.#remembered.size > REMEMBERED_RESULTS) this.#remembered.delete(oldest);
  }

  recall<Result>(key: string): Result | undefined {
    return this.#remembered.get(key) as Result | undefined;
  }

  /** Stores a row, or removes it. */
  put(table: string, id: string, row: StoredRow | undefined): void {
    if (this.#depth > 0) this.#undoLog.push({ table, id, before: this.get(table, id) });
    this.#replace(table, id, row);
  }

  /** Undoes the work's writes if it throws. Transactions nest. */
  transaction<Result>(work: () => Result): Result {
    const mark = this.#undoLog.length;
    this.#depth++;
    try {
      return work();
    } catch (error) {
      for (const { table, id, before } of this.#undoLog.splice(mark).reverse()) this.#replace(table, id, before);
      throw error;
    } finally {
      if (--this.#depth === 0) this.#undoLog.length = 0;
    }
  }

  #replace(table: string, id: string, row: StoredRow | undefined): void {
    if (this.#remembered.size > 0) this.#remembered.clear();
    let stored = this.#tables.get(table);
    if (!stored) this.#tables.set(table, (stored = { rows: new Map(), indexes: new Map() }));
    const before = stored.rows.get(id);
    for (const index of stored.indexes.values()) {
      if (before) entryOf(index, before)?.delete(id);
      if (row) entryOf(index, row)?.add(id);
    }
    if (row) stored.rows.set(id, row);
    else stored.rows.delete(id);
  }
}

export function oldestFirst(rows: StoredRow[]): StoredRow[] {
  return rows.sort((left, right) => left.sequence - right.sequence);
}

function keyOf(values: readonly (Value | undefined)[]): string | undefined {
  return values.every((value) => value !== undefined) ? JSON.stringify(values.map(equalityKey)) : undefined;
}

function entryOf(index: Index, row: StoredRow): Set<string> | undefined {
  const key = keyOf(index.columns.map((column) => row.values.get(column)));
  if (key === undefined) return undefined;
  if (!index.ids.has(key)) index.ids.set(key, new Set());
  return index.ids.get(key);
}
