import { readFileSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { blamingUser, decodeText, messageOf, UserError } from "../../solution/door.js";
import { parseJson } from "./json-text.js";

/** A path as messages show it: short when it lies in the current folder. */
export function shown(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") || isAbsolute(short) ? path : short || ".";
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new UserError(`${shown(path)} does not exist. Create it or correct its path.`);
    if (code === "EISDIR") throw new UserError(`${shown(path)} is a folder. Name a file.`);
    throw new UserError(`${shown(path)} cannot be read: ${messageOf(error)}`);
  }
}

/** Reads a file with one of the test kit's readers, whose errors name the file and the remedy. */
export function readWith<Value>(path: string, reader: (bytes: Uint8Array, subject: string) => Value): Value {
  const bytes = readBytes(path);
  return blamingUser(() => reader(bytes, shown(path)));
}

export function readJson(path: string): unknown {
  return readWith(path, (bytes, subject) => parseJson(decodeText(bytes, subject), subject));
}
