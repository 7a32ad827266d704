import type { Assumptions } from "./assumptions.js";
import type { Catalog } from "./metadata/catalog.js";
import type { Store } from "./store/store.js";
import type { Operation } from "./dataverse.js";

export interface Caller {
  readonly id: string;
  readonly businessUnitId: string;
  readonly teams: readonly string[];
  readonly utcOffset: number;
}

/** Everything that a request can read or change. */
export interface Organisation {
  readonly url: string;
  /** Replaced when the user's language changes. */
  catalog: Catalog;
  readonly store: Store;
  /** The tables that the test gave rows for, or an empty list. */
  readonly seeded: ReadonlySet<string>;
  readonly caller: Caller;
  readonly assume: Assumptions;
  readonly csdl: string | undefined;
  readonly actions: Map<string, Operation>;
  readonly functions: Map<string, Operation>;
  /** Chunked uploads under way, by session token. */
  readonly uploads: Map<string, { name: string; chunks: Uint8Array[]; received: number }>;
  now(): Date;
}

export const ORGANISATION_ID = "0da7a000-0000-4000-8000-00000000000a";
