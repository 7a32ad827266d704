// What a watcher compares to tell that something has changed.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const TREE = "**";
/** A tree can be a whole repository, which is too big to list at every poll. */
const TREE_MILLISECONDS = 1000;

const listedTrees = new Map<string, { time: number; files: string[] }>();

/** Stands for which TypeScript files lie below the folder, and not for what they hold. */
export function typeScriptTree(folder: string): string {
  return join(folder, TREE);
}

function typeScriptBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    if (item.name.startsWith(".") || item.name === "node_modules") return [];
    const path = join(folder, item.name);
    return item.isDirectory() ? typeScriptBelow(path) : path.endsWith(".ts") ? [path] : [];
  });
}

function filesOfTree(folder: string): string[] {
  const listed = listedTrees.get(folder);
  if (listed && Date.now() - listed.time < TREE_MILLISECONDS) return listed.files;
  const files = typeScriptBelow(folder);
  listedTrees.set(folder, { time: Date.now(), files });
  return files;
}

/** Changes whenever the file does, or a file directly in the folder. */
export function stamp(path: string, isListed = true): string {
  try {
    if (basename(path) === TREE) return filesOfTree(dirname(path)).join();
    const stats = statSync(path);
    if (!stats.isDirectory() || !isListed) return `${stats.mtimeMs} ${stats.size}`;
    return readdirSync(path)
      .map((file) => `${file} ${stamp(join(path, file), false)}`)
      .join();
  } catch {
    return "missing";
  }
}

function filesOf(path: string): string[] {
  if (basename(path) === TREE) return filesOfTree(dirname(path));
  return statSync(path).isDirectory() ? readdirSync(path).map((file) => join(path, file)) : [path];
}

/** For a path that has no stamp from that time. */
export function isSavedSince(path: string, time: number): boolean {
  try {
    return filesOf(path).some((file) => {
      const stats = statSync(file);
      return stats.isFile() && Math.floor(stats.ctimeMs) > time;
    });
  } catch {
    return false;
  }
}
