import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isPackedByUs, UserError } from "../../solution/door.js";
import { keepBackup } from "../edit/backup.js";
import { isWithin } from "../files/paths.js";
import { shown } from "../files/read.js";
import { type Files, writeFiles } from "../files/write.js";
import { loadProject, type Project } from "../project.js";
import { isBuiltScript, outputFiles, scriptFileNames, type Solution } from "./output.js";

/** A hash of each file that was last written to a folder, by name. A copied file can bear no mark of its own. */
type Ledger = Map<string, string>;

const LEDGERS = "xrm-formwright-output";

function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The same for every path to a file: through a link, or in another case. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    // Some network drives number no file.
    return stats.isFile() ? `${stats.dev} ${stats.ino || resolve(path).toLowerCase()}` : undefined;
  } catch {
    return undefined;
  }
}

/** Those of `files` that would replace other content. Throws if one would replace what the build has read. */
function replaced(folder: string, files: Files, inputs: string[]): Map<string, Buffer> {
  const read = new Set(inputs.map(identityOf));
  const contents = new Map<string, Buffer>();
  for (const name of files.keys()) {
    const path = join(folder, name);
    const identity = identityOf(path);
    if (identity === undefined) continue;
    if (read.has(identity)) {
      throw new UserError(`${shown(path)} is a source of this project, so nothing was written. Choose another folder.`);
    }
    contents.set(name, readFileSync(path));
  }
  return contents;
}

function notOurs(path: string): UserError {
  return new UserError(
    `${shown(path)} is not as formwright made it, so nothing was written. Move or delete it, or choose another folder.`,
  );
}

/** Outside the output, which people publish as it is. */
function ledgerFolder({ project }: Solution): string {
  const packages = join(project.folder, "node_modules");
  return existsSync(packages) ? join(packages, ".cache", LEDGERS) : join(tmpdir(), LEDGERS);
}

function readLedger(file: string): Ledger | undefined {
  try {
    return new Map(JSON.parse(readFileSync(file, "utf8")) as [string, string][]);
  } catch {
    return undefined;
  }
}

function saveLedger(folder: string, name: string, ledger: Ledger): void {
  try {
    writeFiles(folder, new Map([[name, JSON.stringify([...ledger])]]));
  } catch {
    // It is a cache, and the next build can do without.
  }
}

/** A pattern passes over the config's output folder, but knows of no other. */
function checkPatterns({ configFile, patterns }: Project, folder: string, names: string[]): string[] {
  if (!patterns.folders.some((searched) => isWithin(searched, folder))) return [];
  const written = new Set(names.map((name) => resolve(folder, name)));
  const found = loadProject(configFile).webResources.find(({ file }) => written.has(file));
  if (!found) return [];
  return [
    `a pattern in "webResources" now matches ${shown(found.file)}, which would ship as a source. ` +
      "Delete what this build wrote, and choose a folder outside the pattern.",
  ];
}

/**
 * Writes a build's files, unless one would replace a source or a file that no build made. Gives a warning for each
 * file that it replaced without being sure.
 */
export function writeBuild(solution: Solution, folder: string, inlineMaps?: boolean): string[] {
  const { project, resources, inputs } = solution;
  const files = outputFiles(resources, { project, folder, inlineMaps });
  const present = replaced(folder, files, inputs);
  const ledgerName = `${hashOf(resolve(folder))}.json`;
  const ledger = readLedger(join(ledgerFolder(solution), ledgerName));

  const scripts = resources.filter(({ readable }) => readable).map(({ name }) => scriptFileNames(name));
  const built = scripts.filter((names) => isBuiltScript(names, present)).flat();
  // A fresh clone has no ledger, and the first release kept none. Then the folder has to speak for its copied files.
  const isOwnFolder = resolve(folder) === project.output && !inputs.some((input) => isWithin(folder, input));
  const wasBuiltInto = scripts.length > 0 ? built.length > 0 : isOwnFolder;
  const mayBeCopy = (name: string): boolean => !ledger && wasBuiltInto && !scripts.flat().includes(name);

  const hashes: Ledger = new Map([...files].map(([name, content]) => [name, hashOf(content)]));
  const doubtful = new Map<string, Buffer>();
  for (const [name, content] of present) {
    // Leaving an unchanged file alone wakes nothing that watches it.
    if (hashes.get(name) === hashOf(content)) files.delete(name);
    else if (mayBeCopy(name)) doubtful.set(name, content);
    else if (ledger?.get(name) !== hashOf(content) && !built.includes(name)) throw notOurs(join(folder, name));
  }
  const warnings = [...doubtful].map(
    ([name, content]) =>
      `${shown(join(folder, name))} seems to be an earlier build's copy, and was replaced. ` +
      `It is kept as ${keepBackup(project, "build", name, content)}.`,
  );
  writeFiles(folder, files);
  saveLedger(ledgerFolder(solution), ledgerName, new Map([...(ledger ?? []), ...hashes]));
  return [...warnings, ...checkPatterns(project, folder, [...hashes.keys()])];
}

/** Writes a solution's zip, but not over an export, which has the same name. */
export function writeZip({ inputs }: Solution, folder: string, name: string, zip: Uint8Array): void {
  const files: Files = new Map([[name, zip]]);
  const present = replaced(folder, files, inputs).get(name);
  if (present && !isPackedByUs(present)) throw notOurs(join(folder, name));
  writeFiles(folder, files);
}

/** Throws if unpacking would change a source, or a file that is none of an `earlier` pack's. */
export function checkUnpacking({ inputs }: Solution, folder: string, files: Files, earlier: string[] = []): void {
  const changed: Files = new Map([...files].filter(([name, content]) => !holds(join(folder, name), content)));
  const own = new Set(earlier.map(identityOf));
  const name = [...replaced(folder, changed, inputs).keys()].find((file) => !own.has(identityOf(join(folder, file))));
  if (name !== undefined) throw notOurs(join(folder, name));
}

function holds(path: string, content: string | Uint8Array): boolean {
  return identityOf(path) !== undefined && hashOf(readFileSync(path)) === hashOf(content);
}

/** A merge is meant to edit a solution that the project reads, but a script's source may lie in there too. */
export function checkSparesScripts({ project, resources }: Omit<Solution, "inputs">, paths: Iterable<string>): void {
  const bundled = resources.flatMap(({ readableMap }) => readableMap?.sources ?? []);
  const sources = [...project.scripts.map(({ entry }) => entry), ...bundled];
  const identities = new Set(sources.flatMap((file) => identityOf(resolve(project.folder, file)) ?? []));
  const source = [...paths].find((path) => identities.has(identityOf(path) ?? ""));
  if (source === undefined) return;
  throw new UserError(
    `${shown(source)} is a script's source, and its build would replace it. Move it out of the solution.`,
  );
}
