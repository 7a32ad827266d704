import { readXml, select, type XmlElement } from "../xml/read-xml.js";
import { copyOf, element, toXml } from "../xml/write-xml.js";
import { blamingUser, UserError } from "../user-error.js";
import { idOf } from "./ids.js";
import type { WebResource } from "./solution.js";

const MAX_CHARACTERS = 5000;
const ON_WEB_RESOURCES = "WebResource";

function dependenciesIn(xml: string | null | undefined, name: string): XmlElement[] {
  return xml ? blamingUser(() => select(readXml(xml, `The dependency list of ${name}`), "Dependency")) : [];
}

/** Whether a stored list names exactly the web resources that `resource` depends on. */
export function hasDependencies(stored: string | null, { name, dependencies }: WebResource): boolean {
  const names = dependenciesIn(stored, name)
    .flatMap((dependency) => select(dependency, "Library"))
    .map(({ attributes }) => attributes.name);
  return names.sort().join() === [...new Set(dependencies)].sort().join();
}

/** `stored` can also list columns that a maker has added as dependencies. They stay. */
export function dependencyXml({ name, dependencies }: WebResource, stored?: string | null): string | undefined {
  if (dependencies.length === 0) return undefined;
  const libraries = [...new Set(dependencies)].map((library) =>
    element("Library", [], {
      name: library,
      displayName: library,
      languagecode: "",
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
