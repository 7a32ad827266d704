import { crc32, inflateRawSync } from "node:zlib";
import { UserError } from "../../solution/door.js";
import { shown } from "../files/read.js";

/** Dataverse imports no zip above 95 MB. */
const MAX_UNPACKED_MEGABYTES = 500;
const MAX_ENTRIES = 50_000;

const END_SIGNATURE = Buffer.from("PK\x05\x06", "latin1");
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

interface Entry {
  name: string;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

function findDirectory(bytes: Buffer): { count: number; start: number } {
  const end = bytes.lastIndexOf(END_SIGNATURE);
  if (end < 0) throw new RangeError("The zip has no directory.");
  if (end < 20 || bytes.readUInt32LE(end - 20) !== ZIP64_LOCATOR) {
    return { count: bytes.readUInt16LE(end + 10), start: bytes.readUInt32LE(end + 16) };
  }
  const end64 = Number(bytes.readBigUInt64LE(end - 12));
  return { count: Number(bytes.readBigUInt64LE(end64 + 32)), start: Number(bytes.readBigUInt64LE(end64 + 48)) };
}

/** A number too big for its place stands in the extra field with the id 1, in the same order. */
function widened(numbers: number[], extra: Buffer): number[] {
  if (!numbers.includes(IN_ZIP64_FIELD)) return numbers;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return numbers.map((number, index) => {
    const earlier = numbers.slice(0, index).filter((other) => other === IN_ZIP64_FIELD).length;
    return number === IN_ZIP64_FIELD ? Number(extra.readBigUInt64LE(at + 4 + 8 * earlier)) : number;
  });
}

function readEntries(bytes: Buffer, count: number, start: number): Entry[] {
  const entries: Entry[] = [];
  for (let at = start; entries.length < count;) {
    if (bytes.readUInt32LE(at) !== DIRECTORY_ENTRY) throw new RangeError("The zip's directory is damaged.");
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const numbers = [24, 20, 42].map((field) => bytes.readUInt32LE(at + field));
    const [size = 0, packedSize = 0, offset = 0] = widened(numbers, bytes.subarray(nameEnd, extraEnd));
    entries.push({
      // Some Windows tools write backslashes.
      name: bytes
        .toString("utf8", at + 46, nameEnd)
        .replaceAll("\\", "/")
        .replace(/^\.?\//, ""),
      isEncrypted: (bytes.readUInt16LE(at + 8) & 1) === 1,
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  return entries;
}

/**
 * A zip, read in memory. The directory is read here because fflate cannot unpack one entry at a time from it, checks no
 * checksum, and does not stop at the size that an entry states.
 */
export class ZipFile {
  readonly #bytes: Buffer;
  readonly #entries: Map<string, Entry>;

  constructor(
    readonly path: string,
    bytes: Buffer,
  ) {
    this.#bytes = bytes;
    this.#entries = new Map(this.#list().map((entry) => [entry.name, entry]));
  }

  get names(): string[] {
    return [...this.#entries.keys()].filter((name) => !name.endsWith("/"));
  }

  /** As the zip states it. No entry is unpacked beyond its stated size. */
  get unpackedSize(): number {
    return [...this.#entries.values()].reduce((sum, { size }) => sum + size, 0);
  }

  read(name: string): Buffer {
    const entry = this.#entries.get(name)!;
    const subject = `${shown(this.path)}/${name}`;
    if (entry.isEncrypted || (entry.method !== STORED && entry.method !== DEFLATED)) {
      throw new UserError(`${subject} is encrypted or not packed with Deflate. Use the zip as it was exported.`);
    }
    try {
      return this.#unpack(entry);
    } catch (cause) {
      throw new UserError(`${subject} is damaged, or larger than the zip says. Export the solution again.`, { cause });
    }
  }

  #unpack({ offset, packedSize, size, method, checksum }: Entry): Buffer {
    const start = offset + 30 + this.#bytes.readUInt16LE(offset + 26) + this.#bytes.readUInt16LE(offset + 28);
    const packed = this.#bytes.subarray(start, start + packedSize);
    const content =
      method === STORED || size === 0 ? packed.subarray(0, size) : inflateRawSync(packed, { maxOutputLength: size });
    if (crc32(content) !== checksum) throw new Error("The checksum differs.");
    return content;
  }

  #list(): Entry[] {
    try {
      const { count, start } = findDirectory(this.#bytes);
      if (count <= MAX_ENTRIES) return readEntries(this.#bytes, count, start);
    } catch (cause) {
      const isPointer = this.#bytes.toString("latin1", 0, 40).includes("git-lfs");
      const remedy = isPointer ? 'It is a Git LFS pointer: run "git lfs pull".' : "Export the solution again.";
      throw new UserError(`${shown(this.path)} is not a zip, or is damaged. ${remedy}`, { cause });
    }
    throw new UserError(`${shown(this.path)} has too many entries: the limit is ${MAX_ENTRIES}.`);
  }
}

/** Refuses a zip that would not fit in memory, before any of it is unpacked. */
export function checkZipSize(path: string, bytes: number): void {
  if (bytes <= MAX_UNPACKED_MEGABYTES * 1024 * 1024) return;
  throw new UserError(`${shown(path)} is too large: the limit is ${MAX_UNPACKED_MEGABYTES} MB, unpacked.`);
}
