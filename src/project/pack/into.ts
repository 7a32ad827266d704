import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  addWebResourcesSection,
  listWebResource,
  manifestValue,
  resourceId,
  rootComponents,
  sameName,
  setSolutionVersion,
  updateDescription,
  UserError,
  WEB_RESOURCE_TYPES,
  type XmlEditor,
} from "../../solution/door.js";
import type { Solution } from "../build/output.js";
import { checkSparesScripts } from "../build/own-output.js";
import type { Resource } from "../build/resources.js";
import { openEditor, unpackFirst } from "../edit/open-editor.js";
import { pathAsSaved } from "../edit/path-as-saved.js";
import type { Edits } from "../edit/save-edits.js";
import { shown } from "../files/read.js";
import { brokenHandlers } from "./broken-handlers.js";
import {
  CUSTOMIZATIONS,
  type DescribedResource,
  describedResources,
  DESCRIPTION,
  MANIFEST,
  RESOURCES,
  toolkitProjects,
} from "./described-resources.js";
import { descriptionXml } from "./unpacked.js";

/** The Developer Toolkit's words for the types that differ from ours. */
const TOOLKIT_TYPES: Record<string, string> = { jscript: "js", webpage: "html", stylesheet: "css", data: "xml" };

const NESTED_MANIFEST = /[\\/]Other[\\/]Solution\.xml$/i;

export interface Merge {
  edits: Edits;
  warnings: string[];
}

function solutionsBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => NESTED_MANIFEST.test(file) && !file.includes("node_modules"))
    .map((file) => shown(join(folder, dirname(dirname(file)))))
    .sort();
}

export function checkUnpacked(folder: string): void {
  const found = statSync(folder, { throwIfNoEntry: false });
  if (!found) throw new UserError(`${shown(folder)} does not exist. Name an unpacked solution's folder.`);
  if (!found.isDirectory()) {
    const remedy = /\.zip$/i.test(folder)
      ? `${unpackFirst(folder)}, and name that folder`
      : "Name the solution's folder";
    throw new UserError(`${shown(folder)} is a file, and --into edits a folder. ${remedy}.`);
  }
  if (existsSync(pathAsSaved(folder, MANIFEST))) return;
  const below = solutionsBelow(folder);
  const remedy = below.length > 0 ? `Name one of: ${below.join(", ")}.` : 'Make one with "pac solution unpack".';
  throw new UserError(`${shown(folder)} is no unpacked solution: it has no ${MANIFEST}. ${remedy}`);
}

function checkType({ name, type }: Resource, present: DescribedResource): void {
  const word = present.type.toLowerCase();
  if (Number(word) === WEB_RESOURCE_TYPES[type] || (TOOLKIT_TYPES[word] ?? word) === type) return;
  throw new UserError(`${name} has another type than ${type} in that solution, and no type can change. Rename it.`);
}

function update(resource: Resource, present: DescribedResource): Merge {
  checkType(resource, present);
  const edits: Edits = new Map([[present.contentFile, resource.content]]);
  if (present.descriptionFile) {
    const description = openEditor(present.descriptionFile);
    updateDescription(description, resource);
    edits.set(present.descriptionFile, description.bytes);
  }
  const hasOtherId = resource.id !== undefined && resource.id !== present.id;
  return { edits, warnings: hasOtherId ? [`${resource.name} keeps its id there, ${present.id}.`] : [] };
}

/** Places new files. Folders keep the case that they have on disk, or that an earlier new file gave them. */
function createPlacer(folder: string): (name: string) => string {
  const spellings = new Map<string, string>();
  const enter = (parent: string, part: string): string => {
    const path = pathAsSaved(parent, part);
    if (!spellings.has(path.toLowerCase())) spellings.set(path.toLowerCase(), path);
    return spellings.get(path.toLowerCase())!;
  };
  return (name) => [RESOURCES, ...name.split("/")].reduce(enter, folder);
}

function add(resource: Resource, file: string, folder: string, manifest: XmlEditor): Merge {
  const edits: Edits = new Map([
    [file, resource.content],
    [file + DESCRIPTION, manifest.savedAlike(descriptionXml(resource))],
  ]);
  const warnings = toolkitProjects(folder).map(
    (project) => `${shown(project)} does not list ${resource.name}. Add it there if you build with that project.`,
  );
  if (rootComponents(manifest).some(({ name }) => sameName(name, resource.name))) {
    warnings.push(`${resource.name} had no ${DESCRIPTION} with its id. If it has one already, give it as its "id".`);
  }
  return { edits, warnings };
}

/** A new web resource must take neither the id nor the file of another. */
function checkIsFree(resource: Resource, folder: string, others: DescribedResource[]): void {
  const { name } = resource;
  const sameId = others.find(({ id }) => id === resourceId(resource));
  if (sameId) throw new UserError(`${name} has the id of ${sameId.name} in that solution. Correct its "id".`);
  const sameFile = others.find(({ contentFile }) => sameName(contentFile, join(folder, RESOURCES, name)));
  if (sameFile) throw new UserError(`${name} would replace the file of ${sameFile.name} in that solution. Rename it.`);
}

function sectionEdits(file: string): Edits {
  if (!existsSync(file)) return new Map();
  const customizations = openEditor(file);
  addWebResourcesSection(customizations);
  return new Map([[file, customizations.bytes]]);
}

function managedWarnings(folder: string, manifest: XmlEditor): string[] {
  if (manifestValue(manifest, "Managed") !== "1") return [];
  return [
    `${shown(folder)} was unpacked from a managed solution, so it packs only as one, and its next release will lack these changes. Prefer the unmanaged solution.`,
  ];
}

/** What adds or updates the project's web resources in an unpacked solution. It writes nothing. */
export function mergeInto(folder: string, solution: Solution, version?: string): Merge {
  const { resources } = solution;
  const manifestFile = pathAsSaved(folder, MANIFEST);
  const manifest = openEditor(manifestFile);
  const described = describedResources(folder);
  const place = createPlacer(folder);
  const merges = resources.map((resource) => {
    const present = described.get(resource.name.toLowerCase());
    if (!present) checkIsFree(resource, folder, [...described.values()]);
    const merge = present
      ? update({ ...resource, ...resource.stated }, present)
      : add(resource, place(resource.name), folder, manifest);
    listWebResource(manifest, present?.name ?? resource.name, present?.id);
    return merge;
  });
  if (version) setSolutionVersion(manifest, version);

  const edits: Edits = new Map([
    ...merges.flatMap((merge) => [...merge.edits]),
    ...(resources.length > 0 ? sectionEdits(pathAsSaved(folder, CUSTOMIZATIONS)) : []),
    [manifestFile, manifest.bytes],
  ]);
  checkSparesScripts(solution, edits.keys());
  const replacesScript = resources.some(({ name, functions }) => functions && described.has(name.toLowerCase()));
  const broken = replacesScript ? brokenHandlers(folder, solution) : [];
  return {
    edits,
    warnings: [...managedWarnings(folder, manifest), ...merges.flatMap(({ warnings }) => warnings), ...broken],
  };
}
