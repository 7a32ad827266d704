import type { EntityDefinition } from "./metadata/entity-definition.js";
import type { Table } from "./metadata/table.js";
import type { Dataverse, Row } from "./dataverse.js";
import type { PlainReply, PlainRequest } from "./transport/plain-exchange.js";
import type { ProblemListener } from "./transport/problems.js";

/** What the rest of the test kit may do with an organisation, beyond its public type. */
export interface DataverseInternals {
  /** Throws, listing the tables, if there is none of that name. */
  table(name: string): Table;
  findTable(name: string): Table | undefined;
  typeCode(table: string): number | undefined;
  /** Takes the same tables with their labels in another language. The rows stay. */
  relabel(metadata: readonly EntityDefinition[]): void;
  /** One row in the shape of `org.rows`. The id may have braces and capitals. */
  row(table: string, id: string): Row | undefined;
  /** Like `org.fetch`, but not logged and free of faults, holds, latency and the token check. */
  readonly quietFetch: Dataverse["fetch"];
  /** Like `org.fetch`, but it answers at once: latency and holds do not apply. */
  sendNow(request: PlainRequest): PlainReply;
  /** Calls the listener for each request that fails from now on. Returns a function that stops it. */
  onProblem(listener: ProblemListener): () => void;
  /** How many requests are in flight, not counting those that a test holds. */
  inFlight(): number;
  /** How many requests have come in and are being held by a test. */
  held(): number;
  /** Resolves once `inFlight()` has stayed 0 for a whole turn of the event loop. It uses no timer. */
  idle(): Promise<void>;
  now(): Date;
}

const registry = new WeakMap<Dataverse, DataverseInternals>();

export function registerInternals(org: Dataverse, internals: DataverseInternals): void {
  registry.set(org, internals);
}

export function internalsOf(org: Dataverse): DataverseInternals {
  const internals = registry.get(org);
  if (!internals) throw new TypeError("org must be the object that createDataverse returned.");
  return internals;
}
