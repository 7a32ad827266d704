import { libraryName } from "../../solution/door.js";

/** What a window needs of a web resource. */
export interface ServedResource {
  name: string;
  type: string;
  language?: number;
  dependencies: string[];
  content: Uint8Array;
}

/** A cache token may stand before the folder: `/%7B638…%7D/WebResources/fab_/a.js`. */
const RESOURCE_PATH = /^.*?\/WebResources\/(.+)$/i;

/** A project's web resources, found as the platform finds them: without regard to case. */
export class WebResources<Item extends ServedResource = ServedResource> {
  readonly #byName: Map<string, Item>;

  constructor(readonly all: readonly Item[]) {
    this.#byName = new Map(all.map((resource) => [resource.name.toLowerCase(), resource]));
  }

  find(name: string): Item | undefined {
    return this.#byName.get(libraryName(name).toLowerCase());
  }

  /** The named resources with all that they depend on, each after its dependencies. */
  withDependencies(names: Iterable<string>): { found: Item[]; missing: string[] } {
    const seen = new Set<string>();
    const result = { found: [] as Item[], missing: [] as string[] };
    const visit = (name: string): void => {
      if (!name || seen.has(name.toLowerCase())) return;
      seen.add(name.toLowerCase());
      const resource = this.find(name);
      resource?.dependencies.forEach(visit);
      if (resource) result.found.push(resource);
      else result.missing.push(name);
    };
    for (const name of names) visit(name);
    return result;
  }
}

/** The name of the web resource that a URL leads to, if it leads to one. */
export function resourceNameIn({ pathname }: URL): string | undefined {
  const name = RESOURCE_PATH.exec(pathname)?.[1];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}
