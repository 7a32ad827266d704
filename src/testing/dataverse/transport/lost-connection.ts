const LOST = "Failed to fetch";

/** What a browser's `fetch` rejects with when nothing answers. */
export function lostConnection(): TypeError {
  return new TypeError(LOST);
}

export function isLostConnection(error: unknown): boolean {
  return (error as Error | undefined)?.message === LOST;
}
