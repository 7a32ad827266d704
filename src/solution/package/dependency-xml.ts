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

/** Whether a stored list names exactly the web resources that `resource` depends on, each in its language. */
export function hasDependencies(stored: string | null, resource: WebResource): boolean {
  const libraries = dependenciesIn(stored, resource.name).flatMap((dependency) => select(dependency, "Library"));
  const names = libraries.map(({ attributes }) => attributes.name);
  const hasItsLanguage = ({ attributes }: XmlElement): boolean =>
    ["", attributes.languagecode].includes(languageCode(resource, attributes.name ?? ""));
  return names.sort().join() === [...new Set(resource.dependencies)].sort().join() && libraries.every(hasItsLanguage);
}

/** `stored` can also list columns that a maker has added as dependencies. They stay. */
export function dependencyXml(resource: WebResource, stored?: string | null): string | undefined {
  const { name, dependencies } = resource;
  if (dependencies.length === 0) return undefined;
  const libraries = [...new Set(dependencies)].map((library) =>
    element("Library", [], {
      name: library,
      displayName: library,
      languagecode: languageCode(resource, library),
      description: "",
      libraryUniqueId: `{${idOf(`${name} ${library}`)}}`,
    }),
  );
  const others = dependenciesIn(stored, name).filter(({ attributes }) => attributes.componentType !== ON_WEB_RESOURCES);
  const own = element("Dependency", libraries, { componentType: ON_WEB_RESOURCES });
  return checkedLength(toXml(element("Dependencies", [own, ...others.map(copyOf)])), name);
}

export function checkedLength(xml: string, name: string): string {
  if (xml.length <= MAX_CHARACTERS) return xml;
  throw new UserError(`${name} has more dependencies than fit Dataverse's ${MAX_CHARACTERS} characters. List fewer.`);
}
