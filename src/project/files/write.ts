import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, UserError } from "../../solution/door.js";
import { shown } from "./read.js";

/** File contents by path, with forward slashes, within some folder. */
export type Files = Map<string, string | Uint8Array>;

/** Writes every file beside its place before moving any there, so that a failure leaves none half-written. */
export function writeFiles(folder: string, files: Files, mode?: number): void {
  const drafts = new Map<string, string>();
  try {
    for (const [name, content] of files) {
      const path = join(folder, name);
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${name} is a folder`);
      mkdirSync(dirname(path), { recursive: true });
      const draft = `${path}.${process.pid}.tmp`;
      drafts.set(draft, path);
      writeFileSync(draft, content, { mode });
    }
    for (const [draft, path] of drafts) renameSync(draft, path);
  } catch (error) {
    for (const draft of drafts.keys()) rmSync(draft, { force: true });
    throw new UserError(`Cannot write to ${shown(folder)} (${messageOf(error)}). Free that path or choose another.`);
  }
}

export function toJsonFile(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
