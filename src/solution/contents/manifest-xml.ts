import { select, type XmlElement } from "../xml/read-xml.js";
import { ENGLISH, Fields, inLanguage } from "./fields.js";
import type { SolutionSource } from "./parts.js";

export type Manifest = Omit<SolutionSource, "path" | "isZip">;

/** Stands in for a manifest that cannot be read, since the other files do without it. */
export function blankManifest(name: string): Manifest {
  const publisher = { name: "", prefix: "" };
  return { name, displayName: name, version: "1.0", isManaged: false, language: ENGLISH, publisher, requires: [] };
}

/** Reads the root of a `solution.xml`. */
export function readManifest(root: XmlElement): Manifest {
  const manifest = new Fields(new Fields(root).child("SolutionManifest"));
  if (!manifest.element) throw new Error("It has no <SolutionManifest>.");
  const publisher = new Fields(manifest.child("Publisher"));
  const language = Number(root.attributes.languagecode) || ENGLISH;
  const name = manifest.required("UniqueName");
  // A required solution is written as "Depots (1.0.0.2)".
  const required = select(manifest.element, "MissingDependencies/MissingDependency/Required").flatMap(
    ({ attributes }) => attributes.solution?.replace(/\s*\(.*/, "") ?? [],
  );
  // A patch lies over its parent.
  const parent = new Fields(manifest.child("ParentSolution")).text("UniqueName") ?? [];
  return {
    name,
    displayName: inLanguage(manifest.translations("LocalizedNames"), [language])?.Label ?? name,
    version: manifest.text("Version") ?? "1.0",
    isManaged: manifest.text("Managed") === "1",
    language,
    publisher: {
      name: publisher.text("UniqueName") ?? "",
      displayName: inLanguage(publisher.translations("LocalizedNames"), [language])?.Label,
      prefix: publisher.text("CustomizationPrefix") ?? "",
      optionPrefix: publisher.number("CustomizationOptionValuePrefix"),
    },
    requires: [...new Set(required.concat(parent))],
  };
}
