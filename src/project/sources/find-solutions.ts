import { statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import {
  blankManifest,
  FileReader,
  type Problem,
  readManifest,
  type SolutionFiles,
  type SolutionSource,
  UserError,
} from "../../solution/door.js";
import { readBytes, shown } from "../files/read.js";
import { listFiles, readWithinLimit } from "./folder-files.js";
import { checkZipSize, ZipFile } from "./zip-file.js";

const UNPACKED_MANIFEST = /^(.*\/)?Other\/Solution\.xml$/i;
const EXPORTED_MANIFEST = /^(.*\/)?solution\.xml$/i;
const YAML_MANIFEST = /(^|\/)solution\.ya?ml$/i;
const ZIP = /\.zip$/i;
const SOLUTION_FILE =
  /^((solution|customizations)\.xml$|[^/]+\.csproj$|(Other|Entities|OptionSets|WebResources|Workflows|Roles|customapis|environmentvariabledefinitions)\/)/i;
const BUILD_OUTPUT = /(^|[\\/])(bin|obj|dist|out)[\\/]/i;

/** One of a config's `sources`: a zip, or a folder with zips and unpacked solutions at any depth. */
export interface Place {
  path: string;
  /** The files of a folder. */
  names?: string[];
}

interface FoundSolution {
  source: SolutionSource;
  files: SolutionFiles;
}

interface Findings {
  solutions: FoundSolution[];
  /** Older exports and build output of solutions that are in `solutions`. */
  passedOver: SolutionSource[];
  problems: Problem[];
}

/** The files of a folder or a zip. */
interface Tree {
  path: string;
  isZip: boolean;
  names: string[];
  read(name: string): Uint8Array;
}

/** Each manifest, with the folder that its solution starts in. An exported zip may have been extracted as it is. */
function manifestsIn(names: string[]): { root: string; manifest: string }[] {
  const known = new Set(names.map((name) => name.toLowerCase()));
  return names.flatMap((name) => {
    const match = UNPACKED_MANIFEST.exec(name) ?? EXPORTED_MANIFEST.exec(name);
    const root = match?.[1] ?? "";
    const isSolution = UNPACKED_MANIFEST.test(name) || known.has(`${root}customizations.xml`.toLowerCase());
    return match && isSolution ? { root, manifest: name.slice(root.length) } : [];
  });
}

function solutionsIn({ path, isZip, names, read }: Tree, problems: Problem[]): FoundSolution[] {
  return manifestsIn(names).map(({ root, manifest }) => {
    const files: SolutionFiles = {
      names: names.filter((name) => name.startsWith(root)).map((name) => name.slice(root.length)),
      read: (name) => read(root + name),
      pathOf: (name) => join(path, root, name),
      subjectOf: (name) => shown(join(path, root, name)),
    };
    const reader = new FileReader(files);
    const [identity] = reader.each([reader.xml(manifest) ?? []].flat(), ({ element }) => readManifest(element));
    problems.push(...reader.problems);
    const place = isZip ? path : resolve(path, root);
    return { files, source: { ...(identity ?? blankManifest(basename(place))), isZip, path: place } };
  });
}

/** A release or a deployment package is a zip of solutions' zips. */
function withInnerZips(zip: ZipFile): ZipFile[] {
  const inner =
    manifestsIn(zip.names).length > 0
      ? []
      : zip.names.filter((name) => ZIP.test(name) && !basename(name).startsWith("."));
  if (inner.length > 0) checkZipSize(zip.path, zip.unpackedSize);
  return [zip, ...inner.map((name) => new ZipFile(join(zip.path, name), zip.read(name)))];
}

function solutionsInZip(path: string, problems: Problem[]): FoundSolution[] {
  try {
    checkZipSize(path, statSync(path).size);
    const zips = withInnerZips(new ZipFile(path, readBytes(path))).filter(({ names }) => manifestsIn(names).length > 0);
    checkZipSize(
      path,
      zips.reduce((sum, { unpackedSize }) => sum + unpackedSize, 0),
    );
    return zips.flatMap((zip) =>
      solutionsIn({ path: zip.path, isZip: true, names: zip.names, read: (name) => zip.read(name) }, problems),
    );
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    problems.push({ file: path, message: error.message });
    return [];
  }
}

/** `pac solution init` makes a folder that has a manifest and no components. */
function isHollow({ source, files }: FoundSolution): boolean {
  return !source.isZip && files.names.every((name) => /^Other\//i.test(name));
}

/** Of copies of one solution, the best is the one that the team edits: not built, unpacked, newest, unmanaged. */
function compareCopies(folder: string, firstCopy: FoundSolution, secondCopy: FoundSolution): number {
  const [first, second] = [firstCopy.source, secondCopy.source];
  const isBuilt = ({ path }: SolutionSource): number => Number(BUILD_OUTPUT.test(`${relative(folder, path)}/`));
  return (
    Number(isHollow(secondCopy)) - Number(isHollow(firstCopy)) ||
    isBuilt(second) - isBuilt(first) ||
    Number(second.isZip) - Number(first.isZip) ||
    first.version.localeCompare(second.version, "en", { numeric: true }) ||
    Number(second.isManaged) - Number(first.isManaged)
  );
}

function copiesInFolder({ path, names = [] }: Place, problems: Problem[]): FoundSolution[] {
  return [
    ...solutionsIn({ path, isZip: false, names, read: (name) => readWithinLimit(join(path, name)) }, problems),
    ...names.filter((name) => ZIP.test(name)).flatMap((name) => solutionsInZip(join(path, name), problems)),
  ];
}

function findAt(place: Place): Findings {
  const { path, names } = place;
  const problems: Problem[] = [];
  const copies = names ? copiesInFolder(place, problems) : solutionsInZip(path, problems);
  if (copies.length + problems.length === 0) {
    const reason = names?.some((name) => YAML_MANIFEST.test(name))
      ? "Its solution.yml is in the YAML format, which is not read: name an exported zip instead."
      : "An exported one has solution.xml and customizations.xml, and an unpacked one Other/Solution.xml.";
    throw new UserError(`${shown(path)} holds no solution. ${reason}`);
  }
  const isBest = (copy: FoundSolution): boolean =>
    !copies.some((other) => other.source.name === copy.source.name && compareCopies(path, other, copy) > 0);
  const passedOver = copies.filter((copy) => !isBest(copy)).map(({ source }) => source);
  return { solutions: copies.filter(isBest), passedOver, problems };
}

export function placeAt(path: string, skipped: readonly string[]): Place {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`${shown(path)} does not exist. Name a solution's zip, or a folder with solutions.`);
  return { path, names: stats.isDirectory() ? listFiles(path, skipped) : undefined };
}

/** The files on disk that the solutions of a place can be read from. */
export function filesAt({ path, names }: Place): string[] {
  if (!names) return [path];
  const roots = manifestsIn(names).map(({ root }) => root);
  const isOfSolution = (name: string): boolean =>
    roots.some((root) => name.startsWith(root) && SOLUTION_FILE.test(name.slice(root.length)));
  return names.filter((name) => ZIP.test(name) || isOfSolution(name)).map((name) => join(path, name));
}

export function findSolutions(places: readonly Place[]): Findings {
  const all = places.map(findAt);
  const solutions = all.flatMap((findings) => findings.solutions);
  return {
    // One path can lie within another.
    solutions: [...new Map(solutions.map((found) => [found.files.pathOf(""), found])).values()],
    passedOver: all.flatMap(({ passedOver }) => passedOver),
    problems: all.flatMap(({ problems }) => problems),
  };
}
