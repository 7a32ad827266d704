import { messageOf, UserError } from "../../solution/door.js";
import { causeOf } from "../connection/cause.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import { managedRefusal } from "./managed.js";
import type { Package } from "./package.js";
import { findResources, type StoredResource } from "./stored-resources.js";

/** A managed import adds no unmanaged layer, and the service undoes one that clashes. So it can go on unchecked. */
async function findStored(service: Service, solution: Package, terminal: Terminal): Promise<StoredResource[]> {
  try {
    const { published, drafts } = await findResources(service, solution.webResources);
    return [...drafts].map(([key, draft]) => ({
      ...draft,
      ismanaged: draft.ismanaged || published.get(key)?.ismanaged,
    }));
  } catch (error) {
    if (!solution.managed || !causeOf(error)) throw error;
    terminal.warn(`warning: The web resources' ids were not checked: ${messageOf(error)}`);
    return [];
  }
}

/** Refuses a zip whose web resources would clash with the environment's, or lie over managed ones. */
export async function checkImport(
  service: Service,
  solution: Package,
  allowManaged: boolean,
  terminal: Terminal,
): Promise<void> {
  const stored = await findStored(service, solution, terminal);
  const clashes = stored.flatMap(({ name, webresourceid }) => {
    const id = solution.ids.get(name.toLowerCase());
    return !id || id === webresourceid.toLowerCase() ? [] : `${name} has "id": "${webresourceid}" there, not ${id}.`;
  });
  if (clashes.length > 0) {
    throw new UserError(
      `The environment has web resources of these names under other ids. ${clashes.join(" ")} ` +
        "Give each its id in the config, and pack or deploy again.",
    );
  }
  const managed = stored.find(({ ismanaged }) => ismanaged);
  if (managed && !solution.managed && !allowManaged) throw managedRefusal(managed.name);
}
