import type { Resource } from "../../project/door.js";
import type { Service } from "../connection/service.js";
import {
  dependencyXml,
  displayNameOf,
  hasDependencies,
  idOf,
  UserError,
  WEB_RESOURCE_TYPES,
} from "../../solution/door.js";
import { findResources, type StoredResource } from "./stored-resources.js";

export interface Change {
  kind: "create" | "update" | "none";
  name: string;
  id: string;
  /** The columns to write. */
  columns: Partial<StoredResource>;
}

/** The columns that the project has a value for. What it leaves open stays as a maker has set it. */
function wantedColumns(resource: Resource, storedDependencies: string | null): Partial<StoredResource> {
  return {
    content: resource.content.toString("base64"),
    displayname: resource.displayName || undefined,
    description: resource.description || undefined,
    languagecode: resource.language,
    dependencyxml: hasDependencies(storedDependencies, resource)
      ? undefined
      : dependencyXml(resource, storedDependencies),
  };
}

function creation(resource: Resource): Change {
  const { name, type } = resource;
  // The id that `pack` gives it, so that a later import meets the same row.
  const id = idOf(name);
  const identity = { webresourceid: id, name, webresourcetype: WEB_RESOURCE_TYPES[type] };
  const columns = { ...identity, ...wantedColumns(resource, null), displayname: displayNameOf(resource) };
  return { kind: "create", name, id, columns };
}

function update(resource: Resource, stored: StoredResource, force: boolean): Change {
  const { name, type } = resource;
  if (stored.webresourcetype !== WEB_RESOURCE_TYPES[type]) {
    throw new UserError(`${name} has another type than ${type} in the environment, and no type can change. Rename it.`);
  }
  const differing = Object.entries(wantedColumns(resource, stored.dependencyxml)).filter(
    ([column, value]) => value !== undefined && (force || value !== (stored[column as keyof StoredResource] ?? "")),
  );
  const kind = differing.length > 0 ? "update" : "none";
  return { kind, name, id: stored.webresourceid, columns: Object.fromEntries(differing) };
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
  const stored = await findResources(
    service,
    resources.map(({ name }) => name),
    ["webresourceid", "webresourcetype", "content", "displayname", "description", "languagecode", "dependencyxml"],
  );
  return inDependencyOrder(resources).map((resource) => {
    const found = stored.get(resource.name.toLowerCase());
    return found ? update(resource, { ...found, name: resource.name }, force) : creation(resource);
  });
}
