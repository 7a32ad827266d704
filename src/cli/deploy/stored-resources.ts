import { causeOf } from "../connection/cause.js";
import { draftsOf, equals, type Service } from "../connection/service.js";

/** Keeps a request's URL, and its reply of up to 5 MB a row, to a modest size. */
const NAMES_PER_REQUEST = 20;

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

/** Whole rows: a `$select` fails outright on a service that lacks one of its columns. */
async function findIn(service: Service, collection: string, names: string[]): Promise<StoredResources> {
  const found: StoredResources = new Map();
  for (let start = 0; start < names.length; start += NAMES_PER_REQUEST) {
    const conditions = names.slice(start, start + NAMES_PER_REQUEST).map((name) => equals("name", name));
    const path = `${collection}?$filter=${encodeURIComponent(conditions.join(" or "))}`;
    for (const row of await service.list<StoredResource>(path)) found.set(row.name.toLowerCase(), row);
  }
  return found;
}

/** The environment's web resources of these names: as published, and as last saved, which the next publish releases. */
export async function findResources(
  service: Service,
  names: string[],
): Promise<Record<"published" | "drafts", StoredResources>> {
  const published = await findIn(service, "webresourceset", names);
  const drafts = await findIn(service, draftsOf("webresourceset"), names).catch((error: unknown) => {
    if (NO_SUCH_FUNCTION.includes(causeOf(error)?.status ?? 0)) return [];
    throw error;
  });
  return { published, drafts: new Map([...published, ...drafts]) };
}
