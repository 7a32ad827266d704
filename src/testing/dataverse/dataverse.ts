import type { Assumptions } from "./assumptions.js";
import type { EntityDefinition } from "./metadata/entity-definition.js";

/** A reference to a row. Ids come out bare and lower case. */
export interface Lookup {
  entityType: string;
  id: string;
  name?: string;
}

/**
 * A row by logical names. Lookups are `Lookup`s, multi-selects number arrays, party lists arrays of lookups and
 * addresses, files `{ name, bytes }`. Dates go in as `Date` or ISO text and come out as ISO text.
 */
export type Row = Record<string, unknown>;

/** One request, or one part of a batch. */
export interface LoggedRequest {
  readonly method: string;
  /** Absolute, and encoded as it was sent. */
  readonly url: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** Parsed if it is JSON, bytes if it is a file, otherwise text. Undefined without a body. */
  readonly body: unknown;
  /** The status of the reply. Undefined while in flight, and for a request that the service never ran. */
  readonly status: number | undefined;
  /** Set if the caller got no reply: "before" or "after" the service ran the request. */
  readonly lost?: "before" | "after";
  /** The requests inside a `$batch`, in order. */
  readonly parts?: readonly LoggedRequest[];
  /** Whether this is a part of a batch. */
  readonly inBatch: boolean;
}

/** Text that the method and decoded URL (`"POST https://…/accounts"`) contain, a pattern for them, or a test. */
export type RequestMatcher = string | RegExp | ((request: LoggedRequest) => boolean);

/** What goes wrong with a request. */
export type Fault =
  | {
      /** The reply's status, such as 429 or 503. */
      status: number;
      code?: string;
      message?: string;
      /** Seconds, sent as `Retry-After`. */
      retryAfter?: number;
      /** Run the request first and fail then, as when a gateway times out. */
      afterCommit?: boolean;
    }
  | {
      /** `fetch` rejects with a `TypeError`, before or after the service has run the request. */
      connectionLost: "before" | "after";
    };

/** A request that a test keeps waiting. */
export interface HeldRequest {
  /** Resolves when the request has come in. */
  readonly arrived: Promise<LoggedRequest>;
  /** Lets the service run it. Called earlier, it cancels the hold. */
  release(): void;
}

/** What an operation's handler is given. Its writes are undone if it refuses or throws. */
export interface OperationCall {
  /** As JSON, the way they were sent. */
  readonly parameters: Record<string, unknown>;
  /** The row that the operation is bound to. */
  readonly target: Lookup | undefined;
  /** That row's columns. */
  readonly row: Row | undefined;
  readonly request: LoggedRequest;
  rows(table: string): Row[];
  create(table: string, row: Row): Lookup;
  update(table: string, id: string, changes: Row): void;
  delete(table: string, id: string): void;
  /** Ends the call with an error reply. By default 400 and `0x80040265`, as from a plug-in. */
  refuse(message: string, error?: { status?: number; code?: string }): never;
}

/** Returns the reply's properties, or nothing for a 204. It must not be `async`. */
export type OperationHandler = (call: OperationCall) => object | void;

/** An unbound operation's handler, or one bound to a table's rows or, with `collection`, to the table. */
export type Operation = OperationHandler | { boundTo: string; collection?: boolean; handler: OperationHandler };

export interface DataverseOptions {
  /** `EntityDefinitions` replies with `Attributes` and the relationships expanded, or results of `defineTable`. */
  metadata: readonly EntityDefinition[];
  /** The rows to begin with, by table. */
  rows?: Readonly<Record<string, readonly Row[]>>;
  /** The organisation's URL. */
  url?: string;
  /** The calling user. `teams` holds ids; `utcOffset` is in minutes east of UTC and decides when a day begins. */
  user?: { id?: string; name?: string; teams?: readonly string[]; businessUnitId?: string; utcOffset?: number };
  /** The service's clock. By default the real one. */
  now?: Date | string | (() => Date);
  /** Milliseconds before each request is run. */
  latency?: number | ((request: LoggedRequest) => number);
  /** The bearer token that every request must carry, or a test of it. */
  token?: string | ((token: string) => boolean);
  /** The document to serve as `$metadata`. */
  csdl?: string;
  actions?: Readonly<Record<string, Operation>>;
  functions?: Readonly<Record<string, Operation>>;
  /** Behaviour that Microsoft does not document. Switch it to show that a script does not depend on it. */
  assume?: Partial<Assumptions>;
}

/** An organisation in memory. */
export interface Dataverse {
  /** The organisation's URL, without `/api/data`. */
  readonly url: string;
  /** Stands in for the global `fetch`. It never reaches a network. */
  readonly fetch: (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
  /** Every request so far, oldest first. Set `length` to 0 to clear it. */
  readonly requests: LoggedRequest[];
  /** The calling user. */
  readonly user: Required<Lookup>;
  /** Milliseconds before each request is run. At 0 no timer is used. */
  latency: number | ((request: LoggedRequest) => number);
  /** Copies of a table's rows, oldest first. Empty columns are null. */
  rows(table: string): Row[];
  /** Fails the next request, or part of a batch, that matches. */
  failNext(fault: Fault, match?: RequestMatcher): void;
  /** Asks `decide` about every request and every part of a batch. Returns a function that stops it. */
  failWhen(decide: (request: LoggedRequest) => Fault | undefined): () => void;
  /** Keeps the next matching request waiting until it is released. */
  hold(match?: RequestMatcher): HeldRequest;
  addAction(name: string, operation: Operation): void;
  addFunction(name: string, operation: Operation): void;
}
