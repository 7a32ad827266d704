import { existsSync, readdirSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { z } from "zod";
import { defineTable, type EntityDefinition } from "../../testing/dataverse/door.js";
import { check, readVersioned } from "../files/checked-json.js";
import { readJson, shown } from "../files/read.js";
import { blamingUser, UserError } from "../../solution/door.js";
import { type Operations, operationsSchema } from "./operations.js";

/** No table's file can have this name, since a logical name holds no dot. */
export const SNAPSHOT_FILE = "formwright.snapshot.json";
export const SNAPSHOT_VERSION = 1;

const indexSchema = operationsSchema.extend({
  formatVersion: z.literal(SNAPSHOT_VERSION),
  entitySets: z.record(z.string(), z.string()).default({}),
});

const replySchema = z.looseObject({
  LogicalName: z.string(),
  EntitySetName: z.string(),
  PrimaryIdAttribute: z.string(),
  Attributes: z.array(z.looseObject({ LogicalName: z.string() })),
});

const listSchema = z.looseObject({ value: z.array(replySchema).min(1, "is empty: the request found no table.") });

/** What the metadata folder knows of an organisation. */
export interface Snapshot extends Operations {
  /** An EntityDefinitions reply for each table, in the order of their file names. */
  tables: EntityDefinition[];
  /** The entity set names of lookup targets that have no definition here, by logical name. */
  entitySets: Record<string, string>;
}

export interface TableFile {
  file: string;
  table: EntityDefinition;
  /** Whether the file holds a short definition, which someone wrote by hand. */
  isShort: boolean;
}

function tableFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) throw new UserError(`${shown(folder)} is a file. Make "metadata" a folder.`);
  return readdirSync(folder)
    .filter((file) => /^[^.].*\.json$/i.test(file) && file !== SNAPSHOT_FILE)
    .sort()
    .map((file) => join(folder, file));
}

/** A file holds the service's reply for one table or for a list, or else a short definition of the table of its name. */
function readTables(file: string): TableFile[] {
  const json = readJson(file);
  const content = check(
    z.looseObject({}),
    Array.isArray(json) && json.length > 0 ? { value: json } : json,
    shown(file),
  );
  const asReplied = (table: unknown): TableFile => ({ file, table: table as EntityDefinition, isShort: false });
  if ("LogicalName" in content) {
    check(replySchema, content, shown(file));
    return [asReplied(content)];
  }
  if (Array.isArray(content.value)) {
    check(listSchema, content, shown(file));
    return content.value.map(asReplied);
  }
  return [{ file, table: blamingUser(() => defineTable(parse(file).name, content), shown(file)), isShort: true }];
}

/** The folder's tables by logical name. */
export function readTableFiles(folder: string): Map<string, TableFile> {
  const tables = new Map<string, TableFile>();
  for (const read of tableFiles(folder).flatMap(readTables)) {
    const name = read.table.LogicalName;
    const other = tables.get(name);
    if (other) throw new UserError(`${shown(other.file)} and ${shown(read.file)} both define ${name}. Remove one.`);
    tables.set(name, read);
  }
  return tables;
}

export function readIndex(folder: string): Omit<Snapshot, "tables"> {
  const file = join(folder, SNAPSHOT_FILE);
  const { formatVersion, ...index } = existsSync(file)
    ? readVersioned(file, SNAPSHOT_VERSION, indexSchema)
    : indexSchema.parse({ formatVersion: SNAPSHOT_VERSION });
  return index;
}

/** Reads a project's metadata folder. One that does not exist is an empty snapshot. */
export function readSnapshot(folder: string): Snapshot {
  return { tables: [...readTableFiles(folder).values()].map(({ table }) => table), ...readIndex(folder) };
}
