import { isObject } from "../../odata/objects.js";
import { withDoubts } from "../../schema/released-entry.js";
import type { TableNames } from "../../schema/table.js";
import { loadNames, loadTable, type NameProperty } from "./load-metadata.js";
import { share, type Flight } from "../transport/shared-work.js";
import type { Transport } from "../transport/transport.js";

/** A whole table, or only its names, found by one of them. */
export type MetadataKind = "table" | NameProperty;

export interface SchemaCache {
  /** What this page or an earlier one has loaded. */
  get(kind: MetadataKind, name: string): TableNames | undefined;
  load(kind: MetadataKind, name: string, signal: AbortSignal): Promise<TableNames>;
}

/** Raise the number when an entry comes to mean something else. */
const STORAGE_PREFIX = "formwright:2 ";
/** That of release 0.1. Its entries are used for what they hold, and go when they are replaced or room is short. */
const RELEASED_PREFIX = "formwright:1 ";

export function createSchemaCache(transport: Transport): SchemaCache {
  const memory = new Map<string, TableNames | undefined>();
  const loads = new Map<string, Flight>();
  const keyOf = (kind: MetadataKind, name: string): string => `${transport.root()} ${kind} ${name}`;

  return {
    get(kind, name) {
      const key = keyOf(kind, name);
      if (!memory.has(key))
        memory.set(key, readStored(STORAGE_PREFIX, key, kind) ?? readStored(RELEASED_PREFIX, key, kind));
      return memory.get(key);
    },

    load(kind, name, signal) {
      const key = keyOf(kind, name);
      const start = async (signal: AbortSignal): Promise<TableNames> => {
        const options = { signal };
        const entry = await (kind === "table"
          ? loadTable(transport, name, options)
          : loadNames(transport, kind, name, options));
        memory.set(key, entry);
        try {
          store(key, JSON.stringify(entry));
        } catch {
          // Storage is missing, forbidden or full. The next form asks again.
        }
        return entry;
      };
      return share(loads, key, start, signal);
    },
  };
}

function store(key: string, text: string): void {
  sessionStorage.removeItem(RELEASED_PREFIX + key);
  try {
    sessionStorage.setItem(STORAGE_PREFIX + key, text);
  } catch {
    for (const other of Object.keys(sessionStorage))
      if (other.startsWith(RELEASED_PREFIX)) sessionStorage.removeItem(other);
    sessionStorage.setItem(STORAGE_PREFIX + key, text);
  }
}

function readStored(prefix: string, key: string, kind: MetadataKind): TableNames | undefined {
  try {
    const entry = JSON.parse(sessionStorage.getItem(prefix + key) ?? "");
    const hasNames = [entry.name, entry.set, entry.id].every((name) => typeof name === "string");
    const hasDetails = entry.format === 1 && isObject(entry.columns) && isObject(entry.collections);
    if (!hasNames || (kind === "table" && !hasDetails)) return undefined;
    return kind === "table" && prefix === RELEASED_PREFIX ? withDoubts(entry) : entry;
  } catch {
    return undefined;
  }
}
