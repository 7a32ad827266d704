import { children, escapeXml, readXml, type XmlElement } from "../../../solution/door.js";
import { badRequest } from "../errors.js";
import { readBracedGuid } from "../store/values.js";
import { type Comparable, comparable } from "./comparison.js";
import type { Scope } from "./field.js";
import type { Position, SortKey } from "./order.js";

/** What a paging cookie says: the page it came with, and that page's last row. */
export interface Cookie {
  readonly page: number;
  readonly last: Position;
}

export function writeSkipToken(page: number, keys: readonly SortKey[], rows: readonly Scope[]): string {
  return envelope(page, encode(writeCookie(page, keys, rows)));
}

/** FetchXML's paging annotation, in which the cookie proper is percent-encoded twice. */
export function writePagingAnnotation(
  page: number,
  keys: readonly SortKey[] | undefined,
  rows: readonly Scope[],
): string {
  return envelope(page, keys && encode(encode(writeCookie(page, keys, rows))));
}

function envelope(page: number, cookie: string | undefined): string {
  return `<cookie pagenumber="${page + 1}"${cookie ? ` pagingcookie="${cookie}"` : ""} istracking="False" />`;
}

function writeCookie(page: number, keys: readonly SortKey[], rows: readonly Scope[]): string {
  const edge = (key: SortKey, name: string, scope: Scope | undefined): string => {
    const value = scope && key.read(scope);
    if (value === undefined) return `${name}null="1"`;
    const text = String(typeof value === "string" ? value : comparable(value));
    return `${name}="${key.kind === "guid" ? `{${text.toUpperCase()}}` : escapeAttribute(text)}"`;
  };
  const edges = keys.map((key) => `<${key.name} ${edge(key, "last", rows.at(-1))} ${edge(key, "first", rows[0])} />`);
  return `<cookie page="${page}">${edges.join("")}</cookie>`;
}

export function readSkipToken(token: string, keys: readonly SortKey[]): Cookie {
  const { pagingcookie = "" } = orMalformed(() => readXml(token, "$skiptoken")).attributes;
  return readCookie(
    orMalformed(() => decodeURIComponent(pagingcookie)),
    keys,
  );
}

export function readCookie(xml: string, keys: readonly SortKey[]): Cookie {
  const cookie = orMalformed(() => readXml(xml, "The paging cookie"));
  const edges = children(cookie);
  const page = Number(cookie.attributes.page);
  if (!Number.isInteger(page) || edges.map(({ name }) => name).join() !== keys.map(({ name }) => name).join()) {
    throw malformed();
  }
  return { page, last: keys.map((key, index) => readEdge(key, edges[index])) };
}

function readEdge({ kind }: SortKey, edge: XmlElement | undefined): Comparable | undefined {
  const text = edge?.attributes.last;
  if (text === undefined) return undefined;
  const value = kind === "guid" ? readBracedGuid(text) : kind === "number" ? Number(text) : unescapeAttribute(text);
  if (value === undefined || Number.isNaN(value)) throw malformed();
  return comparable(value);
}

/** XML has no way to hold most control characters, and turns line breaks in an attribute into spaces. */
function escapeAttribute(text: string): string {
  const unsafe = /[\p{Cc}\p{Cs}\ufffe\uffff]|_(?=x)/gu;
  return escapeXml(text.replace(unsafe, (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`));
}

function unescapeAttribute(text: string): string {
  return text.replace(/_x([0-9a-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function encode(text: string): string {
  return encodeURIComponent(text).replace(/%[0-9A-F]{2}|[()']/g, (found) =>
    found.length > 1 ? found.toLowerCase() : `%${found.charCodeAt(0).toString(16)}`,
  );
}

function orMalformed<Result>(read: () => Result): Result {
  try {
    return read();
  } catch {
    throw malformed();
  }
}

function malformed(): Error {
  return badRequest("Malformed XML in the paging cookie, or the cookie belongs to another query.", "0x80040201");
}
