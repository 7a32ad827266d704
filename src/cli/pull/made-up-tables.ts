import { existsSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import {
  type Edits,
  type Project,
  readBytes,
  readJson,
  readRows,
  type TableFile,
  toJsonFile,
} from "../../project/door.js";
import { templateFiles } from "../init/template.js";

function isAsInitWroteIt(file: string, templateFile: string, { publisher, solution }: Project): boolean {
  const names = { prefix: publisher.prefix.toLowerCase(), publisher: publisher.name, solution: solution.name };
  const written = templateFiles(names).get(templateFile);
  return written !== undefined && existsSync(file) && isDeepStrictEqual(readJson(file), JSON.parse(written.toString()));
}

/** Whether the file still holds just what `init` made up, so that nobody's work is lost with it. */
export function isMadeUp({ file, isShort }: TableFile, project: Project): boolean {
  return isShort && isAsInitWroteIt(file, `metadata/${basename(file)}`, project);
}

/** Whether a script's entry names one of these tables, and would not build without it. */
export function areInScripts(tables: string[], { scripts }: Project): boolean {
  const words = scripts.flatMap(({ entry }) => (existsSync(entry) ? readBytes(entry).toString().split(/\W+/) : []));
  return tables.some((table) => words.includes(table));
}

/** Takes the made-up rows of these tables away with them. Rows that someone has edited stay. */
export function withoutMadeUpRows(tables: string[], project: Project): Edits {
  if (tables.length === 0 || !project.rows || !isAsInitWroteIt(project.rows, "rows.json", project)) return new Map();
  const rows = Object.entries(readRows(project));
  const left = rows.filter(([table]) => !tables.includes(table));
  return new Map(left.length < rows.length ? [[project.rows, Buffer.from(toJsonFile(Object.fromEntries(left)))]] : []);
}
