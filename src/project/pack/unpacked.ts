import type { Solution } from "../build/output.js";
import type { Files } from "../files/write.js";
import {
  customizationsXml,
  type PackageType,
  SCHEMA_INSTANCE,
  solutionXml,
  toXmlFile,
  type WebResource,
  webResourceXml,
} from "../../solution/door.js";
import { CUSTOMIZATIONS, DESCRIPTION, descriptionFiles, MANIFEST, RESOURCES } from "./described-resources.js";

/** A web resource's `.data.xml`. */
export function descriptionXml(resource: WebResource): string {
  return toXmlFile({ ...webResourceXml(resource), attributes: SCHEMA_INSTANCE });
}

/** The layout that `pac solution pack` reads. */
export function unpackedFiles(solution: Solution, type: PackageType): Files {
  const files: Files = new Map([
    [MANIFEST, toXmlFile(solutionXml(solution, type))],
    [CUSTOMIZATIONS, toXmlFile(customizationsXml([], solution.project.solution.language))],
  ]);
  for (const resource of solution.resources) {
    const path = `${RESOURCES}/${resource.name}`;
    files.set(path, resource.content);
    files.set(`${path}${DESCRIPTION}`, descriptionXml(resource));
  }
  return files;
}

/** The web resources in `folder` that are not among `files`, and that pac would pack all the same. */
export function leftovers(folder: string, files: Files): string[] {
  return descriptionFiles(folder)
    .filter((file) => !files.has(file))
    .map((file) => file.slice(0, -DESCRIPTION.length));
}
