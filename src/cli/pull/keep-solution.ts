import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import {
  type Edits,
  type Project,
  readSources,
  readTableFiles,
  saveEdits,
  shown,
  withSource,
} from "../../project/door.js";
import { sameName, UserError } from "../../solution/door.js";
import type { Package } from "../deploy/package.js";
import type { Terminal } from "../terminal.js";
import { areInScripts, isMadeUp, withoutMadeUpRows } from "./made-up-tables.js";

const FOLDER = "solutions";

interface Replacement {
  edits: Edits;
  warnings: string[];
}

function holds(source: string, file: string): boolean {
  return file === source || file.startsWith(source + sep);
}

/** A table of the metadata folder comes before a solution's, so a stand-in would hide the real one. */
function replaceTables(project: Project, real: string[], force: boolean): Replacement {
  const written = [...readTableFiles(project.metadata)].filter(([, { isShort }]) => isShort);
  const madeUp = written.filter(([, file]) => isMadeUp(file, project)).map(([name]) => name);
  const unreal = madeUp.filter((name) => !real.includes(name));
  const needed = areInScripts(unreal, project) ? unreal : [];
  const isReplaced = (name: string): boolean =>
    madeUp.includes(name) ? !needed.includes(name) : force && real.includes(name);

  const replaced = written.filter(([name]) => isReplaced(name));
  const warnings = written
    .filter(([name]) => real.includes(name) && !isReplaced(name))
    .map(
      ([name, { file }]) =>
        `${shown(file)} was written by hand, and hides the solution's ${name}. To replace it, pass --force.`,
    );
  if (needed.length > 0) warnings.push(`The made-up tables ${needed.join(", ")} stay while a script uses them.`);
  const rows = withoutMadeUpRows(
    replaced.map(([name]) => name),
    project,
  );
  return { edits: new Map([...replaced.map(([, { file }]) => [file, null] as const), ...rows]), warnings };
}

/** Two copies of a solution are read as two layers, and `register` would edit the one that is not refreshed. */
function otherCopies(project: Project, name: string, file: string): string[] {
  const others = project.sources.filter((source) => existsSync(source) && !holds(source, file));
  return readSources({ ...project, sources: others })
    .sources.filter((source) => sameName(source.name, name))
    .map(({ path }) => `${name} is also in ${shown(path)}. Keep one of the two under "sources".`);
}

/** Saves an export in the project, and lists it under `sources`. */
export function keepSolution(
  project: Project,
  asked: string,
  { zip, tables, name: exported }: Package,
  force: boolean,
  terminal: Terminal,
): void {
  // The environment ignores case, and a second spelling must not make a second copy.
  const name = sameName(exported, asked) ? exported : asked;
  const path = `${FOLDER}/${name}.zip`;
  const file = join(project.folder, path);
  const isListed = project.sources.some((source) => holds(source, file));
  if (!isListed && !force && existsSync(file)) {
    throw new UserError(`${shown(file)} exists, and is not among the project's sources. To replace it, pass --force.`);
  }
  const replacement = replaceTables(project, tables, force);
  const warnings = [...replacement.warnings, ...otherCopies(project, name, file)];
  const edits: Edits = new Map([[file, zip], ...replacement.edits]);
  if (!isListed) edits.set(project.configFile, withSource(project.configFile, path));

  const changed = saveEdits(edits);
  if (changed.length === 0) terminal.print(`${shown(file)} is up to date`);
  for (const edited of changed) terminal.print(`${edits.get(edited) ? "Wrote" : "Removed"} ${shown(edited)}`);
  for (const warning of warnings) terminal.warn(`warning: ${warning}`);
}
