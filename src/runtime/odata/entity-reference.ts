import { toGuid } from "./guid.js";
import { messageOf } from "./message-of.js";

/** A value that knows its own form in a request body. */
export interface ODataFormattable {
  /** The value to send. */
  toODataFormat(): string;
  /** The key to send it under, given the key that it has in the data. */
  getODataPropertyName(name: string): string;
}

export function isODataFormattable(value: unknown): value is ODataFormattable {
  const candidate = value as Partial<ODataFormattable> | null | undefined;
  return typeof candidate?.toODataFormat === "function" && typeof candidate.getODataPropertyName === "function";
}

/** `toODataFormat`, with an error that names `subject`. */
export function toWireValue(value: ODataFormattable, subject: string): string {
  try {
    return value.toODataFormat();
  } catch (cause) {
    throw new Error(`${subject}: ${messageOf(cause)}`, { cause });
  }
}

/** A row by its entity set, such as `new EntityReference("contacts", id)`. */
export class EntityReference implements ODataFormattable {
  constructor(
    public collectionName: string,
    public id: string,
  ) {}

  /** It also holds for one from another copy of the library, as each web resource has its own. */
  static [Symbol.hasInstance](value: unknown): boolean {
    if (this !== EntityReference) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return isODataFormattable(value) && "collectionName" in value;
  }

  toODataFormat(): string {
    return `/${this.collectionName}(${toGuid(this.id, this.collectionName)})`;
  }

  getODataPropertyName(name: string): string {
    return `${name}@odata.bind`;
  }
}
