import type { Lookup } from "../odata/lookup.js";
import type { Where } from "../query/where.js";
import type { CallOptions } from "./transport/client-options.js";

/** A row by logical names. Lookups are `Lookup`s, dates `Date`s, multi-selects and party lists arrays. */
export type Row = Record<string, unknown>;

/** The values of an alternate key, by column. */
export type AlternateKey = Readonly<Record<string, unknown>>;

export type RowId = string | AlternateKey;

/** A row by its table, and its id or an alternate key. */
export interface RowReference<Table extends string = string> {
  entityType: Table;
  id: RowId;
}

export interface Selection {
  /** By default every column. The primary id always comes back. */
  select?: readonly string[];
  /** Related rows, by the name of a lookup column or of a collection. */
  expand?: Readonly<Record<string, Expansion>>;
}

export interface Query extends Selection {
  where?: Where;
  /** A column's name, with " desc" after it for a descending order; or several. */
  orderBy?: string | readonly string[];
  top?: number;
}

export interface Expansion extends Query {
  /** For a lookup with several targets, the one to expand. */
  table?: string;
}

export interface ListOptions extends Query, CallOptions {
  /** Rows in each request. By default, and at most, 5,000. */
  pageSize?: number;
}

export interface WriteOptions extends CallOptions {
  /** Fails with status 412 if the row has changed since it was read. See `getEtag`. */
  etag?: string;
}

export interface Count {
  count: number;
  /** The service stops counting at 5,000. If this is true, there are more. */
  capped: boolean;
}

export type RowOperation =
  | { type: "create"; table: string; data: object }
  | { type: "update" | "upsert"; table: string; id: RowId; data: object; etag?: string }
  | { type: "delete"; table: string; id: RowId; etag?: string };

export interface LinkOperation {
  type: "associate" | "disassociate";
  table: string;
  id: RowId;
  /** The navigation property of a one-to-many or many-to-many relationship. */
  collection: string;
  related: RowReference;
}

/** One write of a `transaction` or a `bulk`. */
export type Operation = RowOperation | LinkOperation;

/** With `select`, a write resolves to the row as it was stored. */
export interface Returning {
  select: readonly string[];
}

export interface Client {
  create(table: string, data: object, options: CallOptions & Returning): Promise<Row>;
  create(table: string, data: object, options?: CallOptions): Promise<Lookup>;
  /** Never creates: a row that is not there is a 404. */
  update(table: string, id: RowId, data: object, options: WriteOptions & Returning): Promise<Row>;
  update(table: string, id: RowId, data: object, options?: WriteOptions): Promise<Lookup>;
  upsert(table: string, id: RowId, data: object, options: WriteOptions & Returning): Promise<Row>;
  upsert(table: string, id: RowId, data: object, options?: WriteOptions): Promise<Lookup>;
  delete(table: string, id: RowId, options?: WriteOptions): Promise<void>;
  get(table: string, id: RowId, options?: Selection & CallOptions): Promise<Row>;
  /** The rows of every page. If one fails, it rejects. */
  list(table: string, options?: ListOptions): Promise<Row[]>;
  /** The same rows a page at a time. The next page is asked for when the loop comes back for it. */
  pages(table: string, options?: ListOptions): AsyncGenerator<Row[], void, undefined>;
  count(table: string, options?: Pick<Query, "where"> & CallOptions): Promise<Count>;
}
