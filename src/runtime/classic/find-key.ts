import { bareId, isGuid, toGuid } from "../odata/guid.js";
import { fitsInUrl } from "../odata/key-segment.js";
import { quote } from "../odata/literals.js";
import type { JsonObject } from "../odata/objects.js";
import { readFirstPage } from "../webapi/read/paging.js";
import { DataverseError } from "../webapi/transport/dataverse-error.js";
import type { Transport } from "../webapi/transport/transport.js";

type KeyPart = [column: string, literal: string];

function partsOf(key: string): KeyPart[] {
  return [...key.matchAll(/(\w+)=('(?:[^']|'')*'|[^,]*)/g)].map(([, column = "", literal = ""]) => [column, literal]);
}

/** The path of a row by its id or its key's text. Undefined for a key that a URL cannot carry. */
export function directPath(set: string, key: string): string | undefined {
  if (isGuid(key as unknown)) return `${set}(${bareId(key)})`;
  if (!/^\w+=/.test(key)) toGuid(key, set);
  const texts = partsOf(key).flatMap(([, literal]) => (literal.startsWith("'") ? literal : []));
  const path = `${set}(${key.replace(/[^=,]+/g, encodeURIComponent)})`;
  return fitsInUrl(texts, path) ? path : undefined;
}

/** The path of the row that a query finds by such a key. */
export async function findPath(transport: Transport, set: string, key: string): Promise<string | undefined> {
  const list = (path: string, filter: string): Promise<JsonObject[]> =>
    readFirstPage(transport, { path: `${path}&$filter=${encodeURIComponent(filter)}` }, {});
  const [table] = await list("EntityDefinitions?$select=PrimaryIdAttribute", `EntitySetName eq ${quote(set)}`);
  if (!table) throw new Error(`There is no entity set "${set}"`);
  const id = table.PrimaryIdAttribute as string;
  const filter = partsOf(key).map((part) => part.join(" eq "));
  const [row, second] = await list(`${set}?$select=${id}&$top=2`, filter.join(" and "));
  if (second) throw new Error(`Several rows of ${set} have the key ${key}`);
  return row && `${set}(${row[id] as string})`;
}

export async function requirePath(transport: Transport, set: string, key: string): Promise<string> {
  const path = await findPath(transport, set, key);
  if (path) return path;
  const details = { status: 404, code: "0x80060891", method: "GET", url: set };
  throw new DataverseError(`No row of ${set} has the key ${key}`, details);
}

/** The columns that an upsert takes from its key when it creates the row. */
export function keyColumns(key: string): JsonObject {
  const valueOf = (literal: string): unknown => {
    if (literal.startsWith("'")) return literal.slice(1, -1).replaceAll("''", "'");
    return /^(-?[\d.]+|true|false)$/.test(literal) ? JSON.parse(literal) : literal;
  };
  return Object.fromEntries(partsOf(key).map(([column, literal]) => [column, valueOf(literal)]));
}
