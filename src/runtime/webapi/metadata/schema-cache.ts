import { isObject } from "../../odata/objects.js";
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

/** Raise the number when the shape of `TableSchema` changes. Entries of another version are never read. */
const STORAGE_PREFIX = "formwright:2";

export function createSchemaCache(transport: Transport): SchemaCache {
  const memory = new Map<string, TableNames | undefined>();
  const loads = new Map<string, Flight>();
  const keyOf = (kind: MetadataKind, name: string): string => `${STORAGE_PREFIX} ${transport.root()} ${kind} ${name}`;

  return {
    get(kind, name) {
      const key = keyOf(kind, name);
      if (!memory.has(key)) memory.set(key, readStored(key, kind));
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
          sessionStorage.setItem(key, JSON.stringify(entry));
        } catch {
          // Storage is missing, forbidden or full. The next form asks again.
        }
        return entry;
      };
      return share(loads, key, start, signal);
    },
  };
}

function readStored(key: string, kind: MetadataKind): TableNames | undefined {
  try {
    const entry = JSON.parse(sessionStorage.getItem(key) ?? "");
    const hasNames = [entry.name, entry.set, entry.id].every((name) => typeof name === "string");
    const hasDetails = entry.format === 1 && isObject(entry.columns) && isObject(entry.collections);
    return hasNames && (kind !== "table" || hasDetails) ? entry : undefined;
  } catch {
    return undefined;
  }
}
