import { setTimeout as sleep } from "node:timers/promises";
import { findConfig } from "../project.js";
import { type Build, build, type BuildOptions } from "./build.js";
import { LateChecker } from "./late-checker.js";
import { KeptBundles } from "./scripts/kept-bundles.js";
import { isSavedSince, stamp } from "./stamps.js";

const POLL_MILLISECONDS = 50;
/** Differs from every stamp. */
const OUTDATED = "outdated";

interface WatchOptions extends BuildOptions {
  signal?: AbortSignal;
  /** Whether a rebuild is yielded before its types are checked. If they are wrong, it follows again with the errors. */
  checksLate?: boolean;
  /** Further files to watch. It is asked when a build has been taken. */
  alsoWatched?(): string[];
}

/**
 * Yields a build at once and another after each change, until `signal` aborts. It polls, because file system events
 * miss an editor's save by renaming, a file that does not exist yet, and network drives.
 */
export async function* watchBuilds(
  location: string | undefined,
  { signal, checksLate, alsoWatched, ...options }: WatchOptions = {},
): AsyncGenerator<Build> {
  const configFile = findConfig(location);
  const checker = checksLate && options.typeCheck !== false ? new LateChecker() : undefined;
  const kept = new KeptBundles();
  const stamps = new Map<string, string>();
  const isDue = (): boolean => !!signal?.aborted || [...stamps].some(([file, known]) => stamp(file) !== known);
  /** A file that is new to the watcher may have been saved after the build read it. */
  function add(files: string[], known: Map<string, string>, started: number): void {
    for (const file of files) {
      const current = known.get(file) ?? stamp(file);
      stamps.set(file, !known.has(file) && isSavedSince(file, started) ? OUTDATED : current);
    }
  }

  try {
    for (let isFirst = true; !signal?.aborted; isFirst = false) {
      const lateChecker = isFirst ? undefined : checker;
      const started = Date.now();
      // Stamps from before the build catch a save that comes while it runs.
      const before = new Map([...stamps.keys()].map((file) => [file, stamp(file)]));
      kept.forget([...before.keys()].filter((file) => before.get(file) !== stamps.get(file)));
      const result = await build(configFile, { ...options, kept, typeCheck: lateChecker ? false : options.typeCheck });
      // A build that failed may not have reached every file, and one without types reads none that holds only types.
      const isPartial = result.errors.length > 0 || lateChecker;
      const files = isPartial ? [...before.keys(), ...result.watchFiles] : result.watchFiles;
      stamps.clear();
      add(files, before, started);
      yield result;
      const others = alsoWatched?.() ?? [];
      add(others, before, started);

      const verdict = result.errors.length === 0 && (await unlessDue(lateChecker?.check(configFile), isDue));
      if (verdict) {
        add(verdict.watchFiles, stamps, started);
        if (verdict.errors.length > 0) yield { ...result, errors: verdict.errors, isLate: true };
        else keepOnly(stamps, new Set([...result.watchFiles, ...others, ...verdict.watchFiles]));
      }
      do await sleep(POLL_MILLISECONDS);
      while (!isDue());
    }
  } finally {
    checker?.stop();
  }
}

function keepOnly(stamps: Map<string, string>, files: Set<string>): void {
  for (const file of stamps.keys()) if (!files.has(file)) stamps.delete(file);
}

/** A verdict on files that have changed since is of no use. */
async function unlessDue<Value>(work: Promise<Value> | undefined, isDue: () => boolean): Promise<Value | undefined> {
  if (!work) return undefined;
  const finished = work.then((value) => ({ value }));
  for (;;) {
    const outcome = await Promise.race([finished, sleep(POLL_MILLISECONDS)]);
    if (isDue()) return undefined;
    if (outcome) return outcome.value;
  }
}
