import { show } from "../odata/objects.js";
import type { CachedTable } from "./released-entry.js";
import { isLookup, type Collection, type Column, type LookupColumn, type TableSchema } from "./table.js";

/** A name that a table's schema lacks, or is unsure of. If that schema came from a cache, a newer one may have it. */
export class UnknownNameError extends Error {
  constructor(
    message: string,
    readonly table: string,
  ) {
    super(message);
  }
}

export function columnOf(table: CachedTable, name: string): Column {
  if (table.unsure?.includes(name)) throw outOfDate(table, name);
  return entryOf(table, table.columns, name, "column");
}

export function outOfDate(table: TableSchema, name: string): Error {
  return new UnknownNameError(`${table.name}.${name} is out of date`, table.name);
}

export function collectionOf(table: TableSchema, name: string): Collection {
  return entryOf(table, table.collections, name, "relationship");
}

function entryOf<Entry>(table: TableSchema, entries: Record<string, Entry>, name: string, noun: string): Entry {
  if (Object.hasOwn(entries, name)) return entries[name] as Entry;
  throw new UnknownNameError(`${table.name} has no ${noun} ${withNearest(name, Object.keys(entries))}`, table.name);
}

/** The table that a lookup is meant to point at: `target`, or else its only one. */
export function targetOf(table: TableSchema, name: string, targets: readonly string[], target?: unknown): string {
  const chosen = target ?? (targets.length === 1 ? targets[0] : undefined);
  if (targets.includes(chosen as string)) return chosen as string;
  const problem = chosen === undefined ? "needs a table" : `cannot point at ${show(chosen)}`;
  throw new UnknownNameError(`${table.name}.${name} ${problem}. Its targets are ${targets.join(", ")}`, table.name);
}

export function navigationOf(
  table: TableSchema,
  name: string,
  { lookup }: LookupColumn,
  target?: unknown,
): [navigation: string, target: string] {
  const chosen = targetOf(table, name, Object.keys(lookup), target);
  const navigation = lookup[chosen];
  if (!navigation) throw new UnknownNameError(`${table.name}.${name} has no relationship to ${chosen}`, table.name);
  return [navigation, chosen];
}

/** The way to the row of a lookup in a query. `ownerid` itself leads to a type that has nothing but an id. */
export function queryNavigationOf(
  table: TableSchema,
  name: string,
  column: LookupColumn,
  target?: unknown,
): [navigation: string, target: string] {
  const chosen = targetOf(table, name, Object.keys(column.lookup), target);
  if (name !== "ownerid") return navigationOf(table, name, column, chosen);
  const owning = chosen === "team" ? "owningteam" : "owninguser";
  const stated = columnOf(table, owning);
  return navigationOf(table, owning, isLookup(stated) ? stated : { lookup: { [chosen]: "" } }, chosen);
}

/** `name` in quotes, and the candidates that are most like it. */
export function withNearest(name: string, candidates: readonly string[]): string {
  const nearest = candidates
    .map((candidate) => ({ candidate, edits: editDistance(String(name).toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3)
    .map(({ candidate }) => candidate);
  return `"${name}". Nearest: ${nearest.join(", ") || "none"}`;
}

export function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const character of a) {
    let left = Infinity;
    row = row.map((above, index) => {
      const replace = (row[index - 1] ?? Infinity) + (character === b[index - 1] ? 0 : 1);
      return (left = Math.min(above + 1, left + 1, replace));
    });
  }
  return row[b.length] ?? 0;
}

/** Whether data or a condition could mean a column or a relationship by this name. */
export function hasMember({ columns, collections }: TableSchema, name: string): boolean {
  return Object.hasOwn(columns, name) || Object.hasOwn(collections, name);
}

export type LookupBehind = [column: string, targets: string[]];

/** The lookup that a navigation property belongs to, and the tables that it leads to. */
export function lookupBehind(table: TableSchema | undefined, navigation: string): LookupBehind | undefined {
  for (const [name, column] of Object.entries(table?.columns ?? {})) {
    const targets = isLookup(column) ? Object.keys(column.lookup).filter((to) => column.lookup[to] === navigation) : [];
    if (targets.length) return [name, targets];
  }
  return undefined;
}
