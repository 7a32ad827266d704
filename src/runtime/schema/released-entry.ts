import type { Column, TableSchema } from "./table.js";

/** A table as release 0.1 cached it. A call that needs one of the `unsure` columns has to load the table again. */
export interface CachedTable extends TableSchema {
  readonly unsure?: readonly string[];
}

/**
 * That release had the kind "text" also for an image and a table's name, "value" for a managed property, and "guid" for
 * a `stageid` that is a lookup on the wire. An image has a companion, and only the platform makes the other three.
 */
export function withDoubts(table: TableSchema): CachedTable {
  const isUnsure = (name: string, column: Column | undefined): boolean =>
    (column === "text" && (/type|entity/.test(name) || `${name}_timestamp` in table.columns)) ||
    (column === "value" && /^(is|can)/.test(name)) ||
    (column === "guid" && name !== table.id);
  return { ...table, unsure: Object.keys(table.columns).filter((name) => isUnsure(name, table.columns[name])) };
}

/**
 * Nor did it note which lookups cannot be bound: those that only the platform sets, and one whose targets disagree with
 * its relationship. Reading them needs no more than it has.
 */
export function isUnsureToBind(table: CachedTable, name: string): boolean {
  const platformLookup =
    /^(created|modified|owning|sender|emailsender|defaultmailbox|(organization|master|slainvoked|account|(parent)?contact|targetsystemuser)id$)/;
  return Boolean(table.unsure) && platformLookup.test(name);
}
