import * as fs from "node:fs";
import { dirname } from "node:path";
import { messageOf, UserError } from "../../solution/door.js";
import { shown } from "../files/read.js";

/** The new content of files by path. `null` deletes one. */
export type Edits = Map<string, Uint8Array | null>;

interface Change {
  path: string;
  content: Uint8Array | null;
  before: Buffer | null;
  mode?: number;
}

type Undo = () => void;

function changeOf(named: string, content: Uint8Array | null): Change | undefined {
  if (!fs.existsSync(named)) return content ? { path: named, content, before: null } : undefined;
  // A link stays a link.
  const path = content ? fs.realpathSync(named) : named;
  const before = fs.readFileSync(path);
  if (content && before.equals(content)) return undefined;
  // Renaming would pass over a read-only mark, which some version control systems set.
  fs.accessSync(path, fs.constants.W_OK);
  return { path, content, before, mode: fs.statSync(path).mode };
}

function replace(path: string, content: Uint8Array | null, mode: number | undefined): void {
  if (!content) return fs.rmSync(path, { force: true });
  const draft = `${path}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(draft, content);
    if (mode !== undefined) fs.chmodSync(draft, mode);
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function apply({ path, content, before, mode }: Change, undos: Undo[]): void {
  const newFolder = fs.mkdirSync(dirname(path), { recursive: true });
  if (newFolder) undos.unshift(() => fs.rmSync(newFolder, { recursive: true }));
  replace(path, content, mode);
  undos.unshift(() => replace(path, before, mode));
}

/** Changes all of these files or none, and gives those that it changed. One that is as wanted is not touched. */
export function saveEdits(edits: Edits): string[] {
  const undos: Undo[] = [];
  const changed: string[] = [];
  for (const [path, content] of edits) {
    try {
      const change = changeOf(path, content);
      if (!change) continue;
      apply(change, undos);
      changed.push(path);
    } catch (error) {
      for (const undo of undos) undo();
      throw new UserError(`Cannot write ${shown(path)} (${messageOf(error)}). No file was changed.`);
    }
  }
  return changed;
}
