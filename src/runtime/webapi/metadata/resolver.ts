import type { JsonObject } from "../../odata/objects.js";
import { UnknownNameError, withNearest } from "../../schema/names.js";
import type { TableFinder, TableNames, TableSchema } from "../../schema/table.js";
import { abortable } from "../transport/abortable.js";
import type { CallOptions } from "../transport/client-options.js";
import { ANNOTATIONS, readFirstPage } from "../read/paging.js";
import { createSchemaCache, type MetadataKind } from "./schema-cache.js";
import type { Transport } from "../transport/transport.js";

/** What a request is built from. Every answer is synchronous: see `Resolve`. */
export interface Scope {
  readonly table: TableFinder;
  /** A table's names, by its logical name. */
  readonly names: (table: string) => TableNames;
  readonly setOf: (table: string) => string;
  readonly tableOfSet: (set: string) => string;
  /** The rows that a query gives, in wire form. */
  readonly query: (path: string) => JsonObject[];
  /** In a change set: the `$1` for an id that stands for the row of an earlier write, which must be of `table`. */
  readonly reference?: (id: string, table?: string) => string | undefined;
  /** In a change set: throws if a write to this table would not be rolled back. */
  readonly checkRollback?: (table: string) => void;
}

/**
 * Runs `build`, which must have no side effects. When it asks the scope for something that is not at hand, it is
 * broken off, and run again once that has been loaded. So conversions stay synchronous, and cost no `await` when the
 * schema is known. The tables that `data` names are loaded along with the first one missed, in one round trip.
 */
export type Resolve = <Result>(
  build: (scope: Scope) => Result,
  options: CallOptions,
  data?: unknown,
) => Promise<Result>;

/** Thrown to break a build off. */
class Missing extends Error {
  constructor(readonly load: () => Promise<unknown>) {
    super();
  }
}

/** The keys under which data names a table. */
const MENTIONS = new Map<string, MetadataKind>([
  ["table", "table"],
  ["entityType", "LogicalName"],
  ["collectionName", "EntitySetName"],
]);

export function createResolver(transport: Transport): Resolve {
  const { schema } = transport.options;
  const cache = createSchemaCache(transport);
  const given = new Map(Object.values(schema ?? {}).map((table) => [table.name, table]));
  const sets = new Map(
    [...given.values()].flatMap((table) => Object.entries({ ...table.sets, [table.name]: table.set })),
  );
  const refreshedFor = new Set<string>();

  const known = (kind: MetadataKind, name: string): TableNames | undefined =>
    (kind === "EntitySetName" ? undefined : (given.get(name) ?? cache.get("table", name))) ?? cache.get(kind, name);

  return async (build, options, data) => {
    const fresh = new Set<string>();
    const queries = new Map<string, JsonObject[]>();
    const load = async (kind: MetadataKind, name: string): Promise<void> => {
      await abortable((signal) => cache.load(kind, name, signal), options);
      if (kind === "table") fresh.add(name);
    };
    // The cache's keys hold the organisation's URL, which is too dear to work out again for each of 1,000 rows.
    let atHand: Partial<Record<MetadataKind, Map<string, TableNames>>>;
    const need = (kind: MetadataKind, name: string): TableNames => {
      const entries = (atHand[kind] ??= new Map<string, TableNames>());
      const entry = entries.get(name) ?? known(kind, name);
      if (entry) {
        entries.set(name, entry);
        return entry;
      }
      throw new Missing(() => {
        // If one of these fails, the build says why when it gets there.
        const ahead = mentions(schema ? null : data).filter((item) => item[1] !== name && !known(...item));
        return Promise.all([load(kind, name), Promise.allSettled(ahead.map((item) => load(...item)))]);
      });
    };
    const scope: Scope = {
      table(name) {
        if (schema && !given.has(name)) {
          throw new Error(`The client's schema has no table ${withNearest(name, [...given.keys()])}`);
        }
        return need("table", name) as TableSchema;
      },
      names: (table) => need("LogicalName", table),
      setOf: (table) => sets.get(table) ?? need("LogicalName", table).set,
      tableOfSet: (set) => [...sets].find((entry) => entry[1] === set)?.[0] ?? need("EntitySetName", set).name,
      query(path) {
        const rows = queries.get(path);
        if (rows) return rows;
        throw new Missing(async () => {
          queries.set(path, await readFirstPage(transport, { path, headers: ANNOTATIONS }, options));
        });
      },
    };

    for (;;) {
      try {
        atHand = {};
        return build(scope);
      } catch (error) {
        if (error instanceof Missing) {
          await error.load();
        } else if (!schema && error instanceof UnknownNameError && !refreshedFor.has(error.message)) {
          if (!fresh.has(error.table)) await load("table", error.table);
          refreshedFor.add(error.message);
        } else {
          throw error;
        }
      }
    }
  };
}

function mentions(data: unknown): [MetadataKind, string][] {
  const found = new Map<string, [MetadataKind, string]>();
  // A set that grows while it is walked visits each object once, also in a cycle.
  const objects = new Set([data ?? {}]);
  for (const object of objects) {
    for (const [key, value] of Object.entries(object) as [string, unknown][]) {
      // A row that is named by an alternate key, or is to be inserted, takes its table's columns too.
      const isPlainLookup = typeof (object as JsonObject).id === "string";
      const kind = key === "entityType" && !isPlainLookup ? "table" : MENTIONS.get(key);
      if (kind && typeof value === "string") found.set(kind + value, [kind, value]);
      else if (value && typeof value === "object") objects.add(value);
    }
  }
  return [...found.values()];
}
