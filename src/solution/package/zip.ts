import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { element, toXmlFile, type XmlNode } from "../xml/write-xml.js";
import { customizationsXml, partName } from "./customizations-xml.js";
import { solutionXml } from "./solution-xml.js";
import type { SolutionToPack } from "./solution.js";

/** A zip stores local time, so a local date gives the same bytes in every time zone. */
const FIXED_DATE = new Date(2000, 0, 1, 12);
const FIRST_ENTRY_TIME = [10, 14] as const;
const GUIDS = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;

function contentTypesXml({ resources }: SolutionToPack): XmlNode {
  const ContentType = "application/octet-stream";
  const parts = resources.map((resource) =>
    element("Override", [], { PartName: `/${partName(resource)}`, ContentType }),
  );
  return element("Types", [element("Default", [], { Extension: "xml", ContentType }), ...parts], {
    xmlns: "http://schemas.openxmlformats.org/package/2006/content-types",
  });
}

/** The name that an export would have. */
export function zipName({ project: { solution } }: SolutionToPack, managed: boolean): string {
  return `${solution.name}_${solution.version.replaceAll(".", "_")}${managed ? "_managed" : ""}.zip`;
}

/** An export's entries have the time of the export, and ours the fixed one. */
export function isPackedByUs(zip: Uint8Array): boolean {
  const timeOf = (bytes: Uint8Array): string => bytes.subarray(...FIRST_ENTRY_TIME).join();
  return timeOf(zip) === timeOf(zipSync({ empty: new Uint8Array() }, { mtime: FIXED_DATE }));
}

export function solutionZip(solution: SolutionToPack, managed: boolean): Uint8Array {
  const { project, resources } = solution;
  const entries = {
    "customizations.xml": strToU8(toXmlFile(customizationsXml(resources, project.solution.language))),
    "[Content_Types].xml": strToU8(toXmlFile(contentTypesXml(solution))),
    "solution.xml": strToU8(toXmlFile(solutionXml(solution, managed ? "managed" : "unmanaged"))),
    ...Object.fromEntries(resources.map((resource) => [partName(resource), resource.content])),
  };
  return zipSync(entries, { mtime: FIXED_DATE });
}

/** A zip of `solutionZip` as it would have been with other ids, given as [the zip's, the new one] in lower case. */
export function withReplacedIds(zip: Uint8Array, replacements: [string, string][]): Uint8Array {
  const newIds = new Map(replacements.flatMap((ids) => [ids, ids.map((id) => id.toUpperCase()) as typeof ids]));
  const replaced = (text: string): string => text.replace(GUIDS, (id) => newIds.get(id) ?? id);
  // A web resource's content is the user's, whatever ids it holds.
  const entries = Object.entries(unzipSync(zip)).map(([name, content]): [string, Uint8Array] =>
    name.startsWith("WebResources/") ? [replaced(name), content] : [name, strToU8(replaced(strFromU8(content)))],
  );
  return zipSync(Object.fromEntries(entries), { mtime: FIXED_DATE });
}
