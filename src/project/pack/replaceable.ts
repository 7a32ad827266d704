import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  idOf,
  manifestValue,
  type RootComponent,
  rootComponents,
  sameName,
  UserError,
  WEB_RESOURCE_COMPONENT,
  type XmlEditor,
} from "../../solution/door.js";
import type { Solution } from "../build/output.js";
import { checkSparesScripts, checkUnpacking } from "../build/own-output.js";
import type { Files } from "../files/write.js";
import { openEditor } from "../edit/open-editor.js";
import { pathAsSaved } from "../edit/path-as-saved.js";
import { shown } from "../files/read.js";
import { CUSTOMIZATIONS, describedResources, MANIFEST } from "./described-resources.js";

const BOTH = "2";

function findManifest(folder: string): XmlEditor | undefined {
  const file = pathAsSaved(folder, MANIFEST);
  return existsSync(file) ? openEditor(file) : undefined;
}

/** An earlier pack's web resource, even one that has left the project, is known by the id that it was given. */
function foreignComponents(folder: string, components: RootComponent[], { resources }: Solution): RootComponent[] {
  const described = describedResources(folder);
  return components.filter(({ type, name }) => {
    if (type !== WEB_RESOURCE_COMPONENT || !name) return true;
    const own = resources.find((resource) => sameName(resource.name, name));
    const present = described.get(name.toLowerCase());
    return present ? ![idOf(name), own?.id].includes(present.id) : !own;
  });
}

/** Refuses a folder whose manifest `pack --unpacked` did not write, since writing it anew would cut it down. */
export function checkReplaceable(folder: string, solution: Solution, files: Files): void {
  const manifest = findManifest(folder);
  if (!manifest) return checkUnpacking(solution, folder, files);
  const refusal = (problem: string): UserError =>
    new UserError(
      `${manifest.subject} ${problem}, and --unpacked would replace it. ` +
        `To add to that solution, run "formwright pack --into ${shown(folder)}".`,
    );
  const components = rootComponents(manifest);
  const foreign = foreignComponents(folder, components, solution);
  if (foreign.length > 0) {
    throw refusal(`lists components that are not this project's (${foreign.length} of ${components.length})`);
  }
  const name = manifestValue(manifest, "UniqueName");
  if (!sameName(name, solution.project.solution.name)) throw refusal(`is the manifest of ${name}`);
  const manifestFile = resolve(pathAsSaved(folder, MANIFEST));
  if (solution.inputs.includes(dirname(manifestFile))) throw refusal("is a source of this project");
  checkSparesScripts(
    solution,
    [...files.keys()].map((file) => join(folder, file)),
  );
  const packed = [...describedResources(folder).values()].flatMap(({ contentFile, descriptionFile }) =>
    descriptionFile ? [contentFile, descriptionFile] : [],
  );
  checkUnpacking(solution, folder, files, [manifestFile, pathAsSaved(folder, CUSTOMIZATIONS), ...packed]);
}

/** Whether the folder is one from which pac packs both kinds of zip. */
export function isForBoth(folder: string): boolean {
  const manifest = findManifest(folder);
  return !!manifest && manifestValue(manifest, "Managed") === BOTH;
}
