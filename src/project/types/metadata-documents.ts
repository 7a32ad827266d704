import { keyOf } from "../snapshot/operations.js";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { blamingUser, decodeText, UserError } from "../../solution/door.js";
import { readWith, shown } from "../files/read.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { readCsdl } from "../snapshot/csdl.js";

function readEntitySets(text: string): Record<string, string> {
  const sets = [...text.matchAll(/<EntitySet\s[^>]*>/g)].flatMap(([tag]) => {
    const table = /\sEntityType\s*=\s*["'][\w.]*\.(\w+)["']/.exec(tag)?.[1];
    const set = /\sName\s*=\s*["'](\w+)["']/.exec(tag)?.[1];
    return table && set ? [[table, set] as const] : [];
  });
  return Object.fromEntries(sets);
}

/** The later of two items with one key stays. */
function merged<Item extends { name: string; boundTo?: string }>(earlier: Item[], later: Item[]): Item[] {
  return [...new Map([...earlier, ...later].map((item) => [keyOf(item), item])).values()];
}

function withDocument(snapshot: Snapshot, file: string): Snapshot {
  const text = readWith(file, decodeText);
  if (!/<(\w+:)?Edmx[\s>]/.test(text)) {
    throw new UserError(`${shown(file)} is not a $metadata document. Move it out of the metadata folder.`);
  }
  const found = blamingUser(() => readCsdl(text), shown(file));
  return {
    tables: snapshot.tables,
    entitySets: { ...readEntitySets(text), ...snapshot.entitySets },
    operations: merged(found.operations, snapshot.operations),
    complexTypes: merged(found.complexTypes, snapshot.complexTypes),
    enumTypes: merged(found.enumTypes, snapshot.enumTypes),
  };
}

/** Adds the operations and entity sets of each `$metadata` file in the folder. What the snapshot has already stays. */
export function withMetadataDocuments(snapshot: Snapshot, folder: string): Snapshot {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^([^.].*\.(xml|edmx|csdl)|\$metadata)$/i.test(name))
    .sort()
    .reduce((known, name) => withDocument(known, join(folder, name)), snapshot);
}
