export interface Reference {
  readonly entityType: string;
  readonly id: string;
  /** From a seed, for a row whose table is not in the metadata. */
  readonly name?: string;
}

export interface StoredFile {
  readonly id: string;
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Dates and GUIDs are held as their wire text. An empty column has no value at all. */
export type Value = string | number | boolean | Reference | readonly number[] | StoredFile;

/** New values by logical name; null empties a column. */
export type Changes = Map<string, Value | null>;

/** Never changed in place, so that undoing a write is putting the old one back. */
export interface StoredRow {
  readonly id: string;
  readonly version: number;
  /** The version at which it was created. */
  readonly sequence: number;
  readonly values: ReadonlyMap<string, Value>;
}

const GUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** A GUID as OData writes it. */
export function readGuid(text: unknown): string | undefined {
  return typeof text === "string" && GUID.test(text) ? text.toLowerCase() : undefined;
}

/** A GUID as FetchXML, a form or a test may write it. */
export function readBracedGuid(text: unknown): string | undefined {
  const isBraced = typeof text === "string" && text.startsWith("{") && text.endsWith("}");
  return readGuid(isBraced ? text.slice(1, -1) : text);
}

export function isReference(value: Value | null | undefined): value is Reference {
  return typeof value === "object" && value !== null && "entityType" in value;
}

export function isFile(value: Value | null | undefined): value is StoredFile {
  return typeof value === "object" && value !== null && "bytes" in value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Text that is the same for two values just when SQL Server calls them equal: it ignores case and trailing spaces. */
export function equalityKey(value: Value): string {
  if (typeof value === "object") return "id" in value ? value.id : value.join(",");
  if (typeof value !== "string") return String(value);
  let end = value.length;
  while (value[end - 1] === " ") end--;
  return value.slice(0, end).toLowerCase();
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}
