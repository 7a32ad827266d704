import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Build, build, type BuildOptions } from "./build.js";

const POLL_MILLISECONDS = 150;

/** Changes whenever the file does, or a file directly in the folder. */
function stamp(path: string, isListed = true): string {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory() || !isListed) return `${stats.mtimeMs} ${stats.size}`;
    return readdirSync(path)
      .map((file) => `${file} ${stamp(join(path, file), false)}`)
      .join();
  } catch {
    return "missing";
  }
}

/**
 * Yields a build at once and another after each change, until `signal` aborts. It polls, because file system events
 * miss an editor's save by renaming, a file that does not exist yet, and network drives.
 */
export async function* watchBuilds(
  location: string | undefined,
  { signal, ...options }: BuildOptions & { signal?: AbortSignal } = {},
): AsyncGenerator<Build> {
  let stamps = new Map<string, string>();
  const hasChanged = (): boolean => [...stamps].some(([file, known]) => stamp(file) !== known);

  while (!signal?.aborted) {
    // Stamps from before the build catch a save that comes while it runs.
    const before = new Map([...stamps.keys()].map((file) => [file, stamp(file)]));
    const result = await build(location, options);
    // A build that failed may not have reached every file.
    const files = result.errors.length > 0 ? [...before.keys(), ...result.watchFiles] : result.watchFiles;
    stamps = new Map(files.map((file) => [file, before.get(file) ?? stamp(file)]));
    yield result;
    do await sleep(POLL_MILLISECONDS);
    while (!signal?.aborted && !hasChanged());
  }
}
