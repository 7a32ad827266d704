import { basename } from "node:path";
import type { Service } from "../connection/service.js";
import {
  type Files,
  type Project,
  readCsdl,
  readIndex,
  readTableFiles,
  shown,
  SNAPSHOT_FILE,
  SNAPSHOT_VERSION,
  sortedBy,
  suggestion,
  type TableFile,
  toJsonFile,
  withSortedKeys,
} from "../../project/door.js";
import { UserError } from "../../solution/door.js";
import { pullForms, staleForms } from "./forms.js";
import { isMadeUp } from "./made-up-tables.js";
import { chooseOperations } from "./operations.js";
import { listTables, pullTable, targetsOf } from "./tables.js";

export interface PullOptions {
  tables: string[];
  operations: string[];
  /** Whether a table that was written by hand may be replaced. */
  force?: boolean;
}

export interface Pulled {
  /** By path in the metadata folder. */
  files: Files;
  /** Saved forms that have since been renamed, deactivated or deleted. */
  stale: string[];
}

function chooseTables(
  project: Project,
  saved: Map<string, TableFile>,
  real: Map<string, unknown>,
  options: PullOptions,
): string[] {
  const madeUp = [...saved].filter(([, file]) => isMadeUp(file, project)).map(([name]) => name);
  const inUse = [...saved.keys(), ...[...project.forms, ...project.ribbons].map(({ table }) => table)].filter(
    (name) => real.has(name) || !madeUp.includes(name),
  );
  const isReplaceable = (name: string): boolean =>
    !!options.force || !saved.get(name)?.isShort || madeUp.includes(name);
  const names = options.tables.length > 0 ? options.tables : inUse.filter(isReplaceable);
  if (names.length === 0 && options.operations.length === 0) {
    throw new UserError('Name the tables to pull, as in "formwright pull account contact".');
  }
  const byHand = saved.get(names.find((name) => !isReplaceable(name)) ?? "");
  if (byHand) throw new UserError(`${shown(byHand.file)} was written by hand. To replace it, pass --force.`);
  return sortedBy([...new Set(names)], String);
}

/** Reads definitions and forms, and no business rows. It writes nothing. */
export async function pull(service: Service, project: Project, options: PullOptions): Promise<Pulled> {
  const saved = readTableFiles(project.metadata);
  const index = readIndex(project.metadata);
  const entitySets = await listTables(service);
  const names = chooseTables(project, saved, entitySets, options);
  const unknown = names.find((name) => !entitySets.has(name));
  if (unknown) {
    throw new UserError(`The environment has no table "${unknown}". ${suggestion(unknown, [...entitySets.keys()])}`);
  }
  const choice = { tables: names, prefix: project.publisher.prefix, names: options.operations };
  const operations = chooseOperations(readCsdl(await service.getXml("$metadata")), index, choice);

  const files: Files = new Map();
  const tables = new Map([...saved].map(([name, { table }]) => [name, table]));
  for (const name of names) {
    const table = await pullTable(service, name);
    tables.set(name, table);
    const file = saved.get(name)?.file;
    // A file that holds a list keeps its other tables.
    const value = [...saved].filter(([, other]) => other.file === file).map(([other]) => tables.get(other));
    files.set(basename(file ?? `${name}.json`), toJsonFile(value.length > 1 ? { value } : table));
    for (const [path, xml] of await pullForms(service, name, project.solution.language)) files.set(path, xml);
  }

  const targets = [...tables.values()].flatMap(targetsOf).flatMap((target): [string, string][] => {
    const entitySet = entitySets.get(target);
    return entitySet ? [[target, entitySet]] : [];
  });
  const others = [...Object.entries(index.entitySets), ...targets].filter(([name]) => !tables.has(name));
  const content = { formatVersion: SNAPSHOT_VERSION, entitySets: withSortedKeys(others), ...operations };
  files.set(SNAPSHOT_FILE, toJsonFile(content));
  return { files, stale: staleForms(project.metadata, names, files) };
}
