const OWN_PREFIX = "formwright.preview.";

export const STORAGE_KEYS = {
  build: `${OWN_PREFIX}build`,
  filtersPaused: `${OWN_PREFIX}filtersPaused`,
  search: `${OWN_PREFIX}search`,
};

/** Scripts cache metadata and rows for as long as the tab lives, and another build may have other ones. */
export function forgetOtherBuilds(build: string): void {
  if (sessionStorage.getItem(STORAGE_KEYS.build) === build) return;
  for (const key of Object.keys(sessionStorage)) if (!key.startsWith(OWN_PREFIX)) sessionStorage.removeItem(key);
  sessionStorage.setItem(STORAGE_KEYS.build, build);
}
