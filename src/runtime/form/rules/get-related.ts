import { toGuid } from "../../odata/guid.js";
import type { Lookup } from "../../odata/lookup.js";
import { show } from "../../odata/objects.js";
import { isLookup } from "../../schema/table.js";
import { columnReader } from "../../webapi/read/read-row.js";
import { formState } from "../form-state.js";
import { describeTable, fetchRows, type Platform } from "../platform-rows.js";
import { getLookup } from "../values.js";
import { namesOf, refusePart } from "./form-outline.js";
import type { RelatedColumn, RelatedLookup, RelatedRow } from "./typed-rules.js";

type Values = Record<string, unknown>;

/** One request for a row, on behalf of all who ask for it at once. */
interface SharedRead {
  readonly columns: Set<string>;
  isSent?: boolean;
  /** The columns that the table has, or null if the row is gone. */
  readonly row: Promise<Values | null>;
}

/**
 * Columns of the row that a lookup holds, as the client would read them. Null if the lookup is empty or its row is
 * gone. It reads through the platform, so it needs no client and works offline.
 */
export function getRelated<
  Context extends Xrm.FormContext,
  Name extends RelatedLookup<Context>,
  const Column extends RelatedColumn<Context, Name>,
>(
  formContext: Context,
  column: Name,
  columns: readonly Column[],
  options?: { signal?: AbortSignal },
): Promise<RelatedRow<Context, Name, Column> | null>;
export async function getRelated(
  formContext: Xrm.FormContext,
  column: string,
  columns: readonly string[],
  { signal }: { signal?: AbortSignal } = {},
): Promise<Values | null> {
  if (!formContext.getAttribute(column)) refusePart("column", column, namesOf(formContext, "column"));
  return relatedRow(requirePlatform(), formContext, column, columns, signal);
}

/** The platform that was kept from OnLoad, or else today's. */
export function requirePlatform(platform: Platform | undefined = globalThis.Xrm): Platform {
  if (!platform) throw new Error("There is no global Xrm. In a test, call form.install()");
  return platform;
}

export async function relatedRow(
  platform: Platform,
  formContext: Xrm.FormContext,
  column: string,
  columns: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Values | null> {
  if (!Array.isArray(columns)) throw new Error(`The columns of ${column} must be a list, not ${show(columns)}`);
  signal?.throwIfAborted();
  const lookup = getLookup(formContext, column);
  if (!lookup) return null;

  const reads = formState(formContext, "related", () => new Map<string, SharedRead>());
  const key = lookup.entityType + lookup.id;
  const open = reads.get(key);
  const read =
    open && (!open.isSent || columns.every((name) => open.columns.has(name))) ? open : startRead(platform, lookup);
  reads.set(key, read);
  for (const name of columns) read.columns.add(name);

  // The platform cannot abort a request. But nobody joins one that has been given up on, as it may never be answered.
  const forget = (): unknown => reads.get(key) === read && reads.delete(key);
  signal?.addEventListener("abort", () => read.isSent && forget());
  const row = await read.row.finally(forget);
  signal?.throwIfAborted();

  const unknown = row && columns.find((name) => !Object.hasOwn(row, name));
  if (unknown) throw new Error(`${lookup.entityType} has no column ${show(unknown)}`);
  return row && Object.fromEntries(columns.map((name) => [name, row[name]]));
}

function startRead(platform: Platform, lookup: Lookup): SharedRead {
  const read: SharedRead = {
    columns: new Set(),
    // The others that run in the same event get to add their columns first.
    row: Promise.resolve().then(() => {
      read.isSent = true;
      return readRow(platform, lookup, [...read.columns]);
    }),
  };
  return read;
}

/** One asker's wrong name does not fail the others: it is left out. */
async function readRow(platform: Platform, { entityType, id }: Lookup, columns: string[]): Promise<Values | null> {
  const table = await describeTable(platform, entityType, columns);
  const known = Object.entries(table.columns);
  const filter = `<filter><condition attribute="${table.id}" operator="eq" value="${toGuid(id, entityType)}"/></filter>`;
  const [wire] = await fetchRows(platform, table, Object.keys(table.columns), filter, 1);
  if (!wire) return null;
  return Object.fromEntries(
    known.map(([name, column]) => {
      // An offline store may give a lookup under its bare name.
      const key = isLookup(column) && !(name in wire) ? `_${name}_value` : name;
      return [name, columnReader(key, column)(wire)];
    }),
  );
}
