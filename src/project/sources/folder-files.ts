import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../solution/door.js";
import { readBytes, shown } from "../files/read.js";

const MAX_FILE_MEGABYTES = 200;

function entriesOf(folder: string): { name: string; isFolder: boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const kind = entry.isSymbolicLink() ? statSync(join(folder, entry.name), { throwIfNoEntry: false }) : entry;
      return kind?.isDirectory() || kind?.isFile() ? { name: entry.name, isFolder: kind.isDirectory() } : [];
    });
  } catch {
    // A folder that the user may not read is somebody else's.
    return [];
  }
}

/** The files at any depth, with forward slashes. Hidden ones, packages and the folders `skipped` are left out. */
export function listFiles(root: string, skipped: readonly string[]): string[] {
  const visited = new Set<string>();
  const walk = (folder: string, prefix: string): string[] => {
    // Links can lead in a circle.
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    return entriesOf(folder)
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .flatMap(({ name, isFolder }) => {
        if (!isFolder) return prefix + name;
        return skipped.includes(join(folder, name)) ? [] : walk(join(folder, name), `${prefix}${name}/`);
      });
  };
  return walk(root, "").sort();
}

export function readWithinLimit(path: string): Buffer {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  if (size <= MAX_FILE_MEGABYTES * 1024 * 1024) return readBytes(path);
  throw new UserError(`${shown(path)} is too large: the limit is ${MAX_FILE_MEGABYTES} MB.`);
}
