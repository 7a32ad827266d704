import { statSync } from "node:fs";
import { dirname } from "node:path";
import {
  ENGLISH,
  type Languages,
  type MergedSolutions,
  mergeSolutions,
  readSolution,
  type SolutionSource,
  UserError,
} from "../../solution/door.js";
import { isWithin } from "../files/paths.js";
import type { Project } from "../project.js";
import { filesAt, findSolutions, type Place, placeAt } from "./find-solutions.js";
import { scriptFilesAt, withMappedScripts } from "./mapped-scripts.js";

/** The keys of a project that say what to read. */
export type SourceSettings = Partial<Pick<Project, "sources" | "language" | "solution" | "output" | "generated">>;

export interface Sources extends MergedSolutions {
  /** Older exports and build output of solutions that were read from a better copy. */
  passedOver: SolutionSource[];
  /** The files and folders whose change calls for reading again. */
  watchFiles: string[];
}

/** A build, its types and the preview all ask for the same sources, and ask again after each change of a script. */
let recent: { stamp: string; sources: Omit<Sources, "watchFiles"> }[] = [];

/** One in the project's language, and one in its user's. */
const KEPT_READINGS = 2;

export function labelLanguage({ language, solution }: SourceSettings): number {
  return language ?? solution?.language ?? ENGLISH;
}

export function labelLanguages(settings: SourceSettings): Languages {
  const language = labelLanguage(settings);
  return [language, settings.solution?.language ?? language];
}

function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${file} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}

function readPlaces(places: Place[], languages: Languages): Omit<Sources, "watchFiles"> {
  const { solutions, passedOver, problems } = findSolutions(places);
  if (solutions.length === 0 && problems.length > 0) throw new UserError(problems[0]!.message);
  const merged = mergeSolutions(solutions.map(({ files, source }) => readSolution(files, source, languages)));
  const distinct = new Map([...problems, ...merged.problems].map((problem) => [problem.message, problem]));
  return { ...merged, passedOver, problems: [...distinct.values()] };
}

/** The project's solutions, merged. Their parts are shared until one of their files changes, so they must not be changed. */
export function readSources(settings: SourceSettings): Sources {
  const languages = labelLanguages(settings);
  const skipped = [settings.output, settings.generated].filter((folder) => folder !== undefined);
  const places = [...new Set(settings.sources)].map((path) => placeAt(path, skipped));
  const files = places.flatMap(filesAt);
  // Messages name files from the current folder.
  const stamp = [process.cwd(), ...languages, ...places.map(({ path }) => path), ...files.map(stampOf)].join("\n");
  const reading = recent.find((kept) => kept.stamp === stamp) ?? { stamp, sources: readPlaces(places, languages) };
  recent = [reading, ...recent.filter((kept) => kept !== reading)].slice(0, KEPT_READINGS);
  const { sources } = reading;
  const webResources = withMappedScripts(sources.webResources, scriptFilesAt(places));
  const mapped = webResources.filter((resource, index) => resource.file !== sources.webResources[index]!.file);

  // Watching a folder covers the files in it, and notices a new one.
  const watched = [...files, ...mapped.map(({ file }) => file)].map((file) =>
    /\.zip$/i.test(file) || settings.sources?.includes(file) ? file : dirname(file),
  );
  const isInSources = (path: string): boolean => places.some((place) => isWithin(place.path, path));
  const upwards = (path: string): string[] =>
    dirname(path) !== path && isInSources(dirname(path)) ? [path, ...upwards(dirname(path))] : [path];
  const withParents = [...new Set(watched)].flatMap(upwards);
  return { ...sources, webResources, watchFiles: [...new Set(withParents)] };
}
