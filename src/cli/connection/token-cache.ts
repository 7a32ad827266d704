import type { ICachePlugin } from "@azure/msal-node";
import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { readBytes, shown, writeFiles } from "../../project/door.js";
import { UserError } from "../../solution/door.js";

const OWNER_ONLY = 0o600;

function readCache(file: string): string | undefined {
  const text = existsSync(file) ? readBytes(file).toString() : "";
  if (text === "") return undefined;
  try {
    if ("RefreshToken" in JSON.parse(text)) return text;
  } catch {
    // The parser's message would quote part of a token.
  }
  throw new UserError(`${shown(file)} is not a token cache. Set FORMWRIGHT_TOKEN_CACHE to another path.`);
}

/** Keeps a user's sign-in from one run to the next, in a file that only they can read. */
export function fileTokenCache(file: string): ICachePlugin {
  let stored = readCache(file);
  return {
    async beforeCacheAccess({ tokenCache }) {
      if (stored) tokenCache.deserialize(stored);
    },
    async afterCacheAccess({ tokenCache, cacheHasChanged }) {
      if (!cacheHasChanged) return;
      stored = tokenCache.serialize();
      writeFiles(dirname(file), new Map([[basename(file), stored]]), OWNER_ONLY);
    },
  };
}
