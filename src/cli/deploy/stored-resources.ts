import { equals, query, type Service } from "../connection/service.js";

/** Keeps a request's URL, and its reply of up to 5 MB a row, to a modest size. */
const NAMES_PER_REQUEST = 20;

export interface StoredResource {
  webresourceid: string;
  name: string;
  webresourcetype: number;
  /** In base64. */
  content: string | null;
  displayname: string | null;
  description: string | null;
  languagecode: number | null;
  dependencyxml: string | null;
}

/** The environment's web resources of these names, by name in lower case. */
export async function findResources<Column extends keyof StoredResource>(
  service: Service,
  names: string[],
  columns: Column[],
): Promise<Map<string, Pick<StoredResource, Column>>> {
  const found = new Map<string, StoredResource>();
  for (let start = 0; start < names.length; start += NAMES_PER_REQUEST) {
    const conditions = names.slice(start, start + NAMES_PER_REQUEST).map((name) => equals("name", name));
    const path = query("webresourceset", ["name", ...columns], conditions.join(" or "));
    for (const row of await service.list<StoredResource>(path)) found.set(row.name.toLowerCase(), row);
  }
  return found;
}
