import type { Resource } from "../../project/door.js";
import type { Service } from "../connection/service.js";
import {
  dependencyXml,
  displayNameOf,
  hasDependencies,
  resourceId,
  UserError,
  WEB_RESOURCE_TYPES,
} from "../../solution/door.js";
import { checkIdsAreFree, findResources, type StoredResource } from "./stored-resources.js";

export interface Change {
  /** With "publish", the draft is as the project wants it and the published one is not. */
  kind: "create" | "update" | "publish" | "none";
  name: string;
  id: string;
  /** The columns to write. */
  columns: Partial<StoredResource>;
  isManaged?: boolean;
  /** Whether the update replaces someone's unpublished content. */
  replacesDraft?: boolean;
}

/** The columns that the project has a value for. What it leaves open stays as a maker has set it. */
function wantedColumns(resource: Resource, storedDependencies: string | null): Partial<StoredResource> {
  return {
    content: resource.content.toString("base64"),
    displayname: resource.displayName || undefined,
    description: resource.description || undefined,
    languagecode: resource.language,
    isenabledformobileclient: resource.offline,
    isavailableformobileoffline: resource.offline,
    dependencyxml: hasDependencies(storedDependencies, resource)
      ? undefined
      : dependencyXml(resource, storedDependencies),
  };
}

function creation(resource: Resource): Change {
  const { name, type } = resource;
  // The id that `pack` gives it, so that a later import meets the same row.
  const id = resourceId(resource);
  const identity = { webresourceid: id, name, webresourcetype: WEB_RESOURCE_TYPES[type] };
  const columns = { ...identity, ...wantedColumns(resource, null), displayname: displayNameOf(resource) };
  return { kind: "create", name, id, columns };
}

function differences(resource: Resource, stored: StoredResource, force = false): [string, unknown][] {
  return Object.entries(wantedColumns(resource, stored.dependencyxml)).filter(
    ([column, value]) => value !== undefined && (force || value !== (stored[column as keyof StoredResource] ?? "")),
  );
}

function update(
  resource: Resource,
  draft: StoredResource,
  published: StoredResource | undefined,
  force: boolean,
): Change {
  const { name, type } = resource;
  if (draft.webresourcetype !== WEB_RESOURCE_TYPES[type]) {
    throw new UserError(`${name} has another type than ${type} in the environment, and no type can change. Rename it.`);
  }
  const identity = { name, id: draft.webresourceid, isManaged: Boolean(draft.ismanaged || published?.ismanaged) };
  const differing = differences(resource, draft, force);
  if (differing.length === 0) {
    const isPublished = published && differences(resource, published).length === 0;
    return { ...identity, kind: isPublished ? "none" : "publish", columns: {} };
  }
  const content = Buffer.from(draft.content ?? "", "base64");
  const replacesDraft = draft.content !== published?.content && !content.equals(resource.content);
  return {
    ...identity,
    kind: "update",
    columns: Object.fromEntries(differing),
    replacesDraft,
  };
}

/** Dependencies come first, so that no web resource names one that is not there yet. */
function inDependencyOrder(resources: Resource[]): Resource[] {
  const seen = new Set<Resource>();
  function withDependencies(resource: Resource): Resource[] {
    if (seen.has(resource)) return [];
    seen.add(resource);
    const needed = resources.filter(({ name }) => resource.dependencies.includes(name));
    return [...needed.flatMap(withDependencies), resource];
  }
  return resources.flatMap(withDependencies);
}

/** What each web resource needs for the environment to match the project. `force` takes all for changed. */
export async function findChanges(service: Service, resources: Resource[], force: boolean): Promise<Change[]> {
  const names = resources.map(({ name }) => name);
  const { published, drafts } = await findResources(service, names);
  const created = resources.filter(({ name }) => !drafts.has(name.toLowerCase()));
  await checkIdsAreFree(service, new Map(created.map((resource) => [resource.name, resourceId(resource)])));
  return inDependencyOrder(resources).map((resource) => {
    const key = resource.name.toLowerCase();
    const draft = drafts.get(key);
    if (!draft) return creation(resource);
    return update({ ...resource, ...resource.stated }, draft, published.get(key), force);
  });
}
