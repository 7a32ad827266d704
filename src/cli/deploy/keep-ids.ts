import { type Project, saveIds, shown } from "../../project/door.js";
import { UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import type { CheckedPackage } from "./check-import.js";

/** Puts the ids that an import took from the environment in the config, so that `pack` gives them too. */
export function keepIds({ configFile }: Project, { adopted }: CheckedPackage, terminal: Terminal): void {
  if (adopted.length === 0) return;
  let saved: string[] = [];
  try {
    saved = saveIds(configFile, adopted);
  } catch (error) {
    // The import has succeeded, and the next one finds the ids again.
    if (!(error instanceof UserError)) throw error;
    terminal.warn(`warning: ${error.message}`);
  }
  for (const { name, id } of adopted) {
    const outcome = saved.includes(name)
      ? `That is now in ${shown(configFile)}: commit it.`
      : 'The config does not say so: import the zips of "pack" with "deploy --import <zip>".';
    terminal.warn(`warning: ${name} has "id": "${id}" in the environment. ${outcome}`);
  }
}
