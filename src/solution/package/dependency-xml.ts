import { readXml, select, type XmlElement } from "../xml/read-xml.js";
import { copyOf, element, toXml } from "../xml/write-xml.js";
import { blamingUser, UserError } from "../user-error.js";
import { idOf } from "./ids.js";
import { readResxName } from "./resx-name.js";
import type { WebResource } from "./solution.js";

const MAX_CHARACTERS = 5000;
const ON_WEB_RESOURCES = "WebResource";

function dependenciesIn(xml: string | null | undefined, name: string): XmlElement[] {
  return xml ? blamingUser(() => select(readXml(xml, `The dependency list of ${name}`), "Dependency")) : [];
}

/** Another solution's RESX shows its language by its name. */
function languageCode({ dependencyLanguages }: WebResource, library: string): string {
  const stated = /\.resx$/i.test(library) ? readResxName(library).language : undefined;
  return String(dependencyLanguages?.get(library) ?? stated ?? "");
}

function libraryId(name: string, library: string): string {
  return `{${idOf(`${name} ${library}`)}}`;
}

function librariesIn(stored: string | null | undefined, name: string): XmlElement[] {
  return dependenciesIn(stored, name).flatMap((dependency) => select(dependency, "Library"));
}

/** Our own entries have a derived id. One with another id, which the project does not list, was added by a maker. */
function isMakers({ attributes }: XmlElement, { name, dependencies }: WebResource): boolean {
  const { name: library = "", libraryUniqueId = "" } = attributes;
  const isListed = dependencies.some((dependency) => dependency.toLowerCase() === library.toLowerCase());
  return !isListed && libraryUniqueId.toLowerCase() !== libraryId(name, library);
}

/** Whether a stored list names, besides a maker's, exactly what `resource` depends on, each in its language. */
export function hasDependencies(stored: string | null, resource: WebResource): boolean {
  const libraries = librariesIn(stored, resource.name).filter((library) => !isMakers(library, resource));
  const names = libraries.map(({ attributes }) => attributes.name);
  const hasItsLanguage = ({ attributes }: XmlElement): boolean =>
    ["", attributes.languagecode].includes(languageCode(resource, attributes.name ?? ""));
  return names.sort().join() === [...new Set(resource.dependencies)].sort().join() && libraries.every(hasItsLanguage);
}

/** `stored` can also list columns and web resources that a maker has added as dependencies. They stay. */
export function dependencyXml(resource: WebResource, stored?: string | null): string | undefined {
  const { name, dependencies } = resource;
  if (dependencies.length === 0) return undefined;
  const libraries = [...new Set(dependencies)].map((library) =>
    element("Library", [], {
      name: library,
      displayName: library,
      languagecode: languageCode(resource, library),
      description: "",
      libraryUniqueId: libraryId(name, library),
    }),
  );
  const others = dependenciesIn(stored, name).filter(({ attributes }) => attributes.componentType !== ON_WEB_RESOURCES);
  const makers = librariesIn(stored, name).filter((library) => isMakers(library, resource));
  const own = element("Dependency", [...makers.map(copyOf), ...libraries], { componentType: ON_WEB_RESOURCES });
  return checkedLength(toXml(element("Dependencies", [own, ...others.map(copyOf)])), name);
}

export function checkedLength(xml: string, name: string): string {
  if (xml.length <= MAX_CHARACTERS) return xml;
  throw new UserError(`${name} has more dependencies than fit Dataverse's ${MAX_CHARACTERS} characters. List fewer.`);
}
