import { isGuid } from "../../runtime/door.js";
import { idOf, UserError } from "../../solution/door.js";
import { causeOf } from "../connection/cause.js";
import { draftsOf, equals, filtersForAny, type Service } from "../connection/service.js";

/** How a stand-in for Dataverse that keeps no drafts answers when it is asked for them. */
const NO_SUCH_FUNCTION = [404, 501];

export interface StoredResource {
  webresourceid: string;
  name: string;
  webresourcetype: number;
  /** In base64. */
  content: string | null;
  displayname: string | null;
  description: string | null;
  languagecode: number | null;
  isenabledformobileclient: boolean | null;
  isavailableformobileoffline: boolean | null;
  dependencyxml: string | null;
  ismanaged?: boolean | null;
}

/** By name in lower case. */
export type StoredResources = Map<string, StoredResource>;

export type PublishedAndDrafts = Record<"published" | "drafts", StoredResources>;

/** Whole rows: a `$select` fails outright on a service that lacks one of its columns. */
async function findIn(service: Service, collection: string, conditions: string[]): Promise<StoredResources> {
  const found: StoredResources = new Map();
  for (const filter of filtersForAny(conditions)) {
    const path = `${collection}?$filter=${encodeURIComponent(filter)}`;
    for (const row of await service.list<StoredResource>(path)) found.set(row.name.toLowerCase(), row);
  }
  return found;
}

/** The environment's web resources of these names: as published, and as last saved, which the next publish releases. */
export async function findResources(service: Service, names: string[]): Promise<PublishedAndDrafts> {
  const conditions = names.map((name) => equals("name", name));
  const published = await findIn(service, "webresourceset", conditions);
  const drafts = await findIn(service, draftsOf("webresourceset"), conditions).catch((error: unknown) => {
    if (NO_SUCH_FUNCTION.includes(causeOf(error)?.status ?? 0)) return [];
    throw error;
  });
  return { published, drafts: new Map([...published, ...drafts]) };
}

/** A draft's content in base64, unless that is what is published. */
export function unpublishedContent({ published, drafts }: PublishedAndDrafts, name: string): string | undefined {
  const content = drafts.get(name.toLowerCase())?.content;
  return content && content !== published.get(name.toLowerCase())?.content ? content : undefined;
}

/** `ids` is by name, of web resources that the environment lacks. An import would write over the holder of an id. */
export async function checkIdsAreFree(service: Service, ids: Map<string, string>): Promise<void> {
  const chosen = [...ids].filter(([name, id]) => isGuid(id) && id !== idOf(name));
  const holders = await findIn(
    service,
    "webresourceset",
    chosen.map(([, id]) => `webresourceid eq ${id}`),
  );
  for (const [name, id] of chosen) {
    const holder = [...holders.values()].find(({ webresourceid }) => webresourceid.toLowerCase() === id.toLowerCase());
    if (holder) throw new UserError(`${name} has the id of ${holder.name} in this environment. Give it another "id".`);
  }
}
