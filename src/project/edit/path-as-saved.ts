import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { sameName } from "../../solution/door.js";

function entryAsSaved(folder: string, name: string): string {
  const exact = join(folder, name);
  if (existsSync(exact) || !existsSync(folder) || !statSync(folder).isDirectory()) return exact;
  return join(folder, readdirSync(folder).find((entry) => sameName(entry, name)) ?? name);
}

/**
 * A path below `folder`, in the case that its existing parts have. Solutions are unpacked on Windows, where case does
 * not count. Elsewhere a file of another case would be missed, and then written a second time.
 */
export function pathAsSaved(folder: string, path: string): string {
  return path.split(/[\\/]/).reduce(entryAsSaved, folder);
}
