import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { findAll, plainGuid, readXml, sameName, select, type XmlElement } from "../../solution/door.js";
import { pathAsSaved } from "../edit/path-as-saved.js";
import { readWith } from "../files/read.js";

export const RESOURCES = "WebResources";
export const DESCRIPTION = ".data.xml";
export const MANIFEST = "Other/Solution.xml";
export const CUSTOMIZATIONS = "Other/Customizations.xml";

/** A web resource that an unpacked solution holds. */
export interface DescribedResource {
  name: string;
  id: string;
  /** A number, or the Developer Toolkit's word for it. */
  type: string;
  contentFile: string;
  /** Its `.data.xml`. The Developer Toolkit has none, and describes it in a project file. */
  descriptionFile?: string;
}

function describedBy(description: XmlElement, contentFile: string): DescribedResource {
  const text = (name: string): string => select(description, name)[0]?.text.trim() ?? "";
  return { name: text("Name"), id: plainGuid(text("WebResourceId")), type: text("WebResourceType"), contentFile };
}

/** The `.data.xml` files of an unpacked solution, by their paths in it. */
export function descriptionFiles(folder: string): string[] {
  const resources = pathAsSaved(folder, RESOURCES);
  if (!statSync(resources, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(resources, { recursive: true, encoding: "utf8" })
    .map((file) => `${basename(resources)}/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.toLowerCase().endsWith(DESCRIPTION));
}

export function toolkitProjects(folder: string): string[] {
  if (!existsSync(pathAsSaved(folder, "WebResources.xml"))) return [];
  return readdirSync(folder).flatMap((file) => (/\.csproj$/i.test(file) ? join(folder, file) : []));
}

function inToolkitProject(file: string, folder: string): DescribedResource[] {
  return findAll(readWith(file, readXml), "Content").flatMap((item) => {
    const path = item.attributes.Include ?? "";
    const parts = path.split(/[\\/]/);
    const isInside = sameName(parts[0], RESOURCES) && !parts.includes("..");
    return isInside ? describedBy(item, pathAsSaved(folder, path)) : [];
  });
}

/** By name in lower case. A file's own name need not be the web resource's. */
export function describedResources(folder: string): Map<string, DescribedResource> {
  const described = descriptionFiles(folder).map((file) => {
    const descriptionFile = join(folder, file);
    const contentFile = pathAsSaved(dirname(descriptionFile), basename(file).slice(0, -DESCRIPTION.length));
    return { ...describedBy(readWith(descriptionFile, readXml), contentFile), descriptionFile };
  });
  const all = [...toolkitProjects(folder).flatMap((file) => inToolkitProject(file, folder)), ...described];
  return new Map(all.map((resource) => [resource.name.toLowerCase(), resource]));
}
