import { idOf, isPackedByUs, messageOf, UserError, withReplacedIds } from "../../solution/door.js";
import { causeOf } from "../connection/cause.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import { refuseManaged } from "./managed.js";
import type { Package } from "./package.js";
import { findReplacedForms, type ReplacedForms } from "./replaced-forms.js";
import { describeStoredForm } from "./stored-forms.js";
import { checkIdsAreFree, findResources, type StoredResource } from "./stored-resources.js";

/** A web resource that the environment has under `id`, and the zip under another. */
interface OtherId {
  name: string;
  id: string;
  packedId: string;
}

export interface CheckedPackage extends Omit<Package, "ids"> {
  /** The web resources that `zip` now has under the environment's id. */
  adopted: OtherId[];
  replacedForms: ReplacedForms;
}

/** A managed import adds no unmanaged layer, and the service undoes one that clashes. So it can go on unchecked. */
async function findStored(service: Service, solution: Package, terminal: Terminal): Promise<StoredResource[]> {
  try {
    const { published, drafts } = await findResources(service, solution.webResources);
    await checkIdsAreFree(service, new Map([...solution.ids].filter(([name]) => !drafts.has(name))));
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

/** Nobody chose an id that `pack` derived from the name, and nothing else in its zip refers to it. */
function isDerived({ name, packedId }: OtherId, solution: Package): boolean {
  return packedId === idOf(name) && isPackedByUs(solution.zip);
}

function otherIds(solution: Package, stored: StoredResource[]): OtherId[] {
  return stored.flatMap(({ name, webresourceid }) => {
    const [id, packedId] = [webresourceid.toLowerCase(), solution.ids.get(name.toLowerCase())];
    return packedId && packedId !== id ? { name, id, packedId } : [];
  });
}

function clashRefusal(clashes: OtherId[], solution: Package): UserError {
  const facts = clashes.map(({ name, id, packedId }) => `${name} has "id": "${id}" there, not ${packedId}.`);
  const remedy = isPackedByUs(solution.zip)
    ? 'Correct or remove the "id" in the config, and pack or deploy again.'
    : "Give them those ids in the solution, or remove them from the environment.";
  return new UserError(
    `The environment has web resources of these names under other ids. ${facts.join(" ")} ${remedy}`,
  );
}

/**
 * Gives the environment's ids to web resources whose own are derived. Refuses a zip whose web resources would still
 * clash with the environment's, or that would lie over a managed web resource or form.
 */
export async function checkImport(
  service: Service,
  solution: Package,
  allowManaged: boolean,
  terminal: Terminal,
): Promise<CheckedPackage> {
  const stored = await findStored(service, solution, terminal);
  const adopted = otherIds(solution, stored);
  const clashes = adopted.filter((other) => !isDerived(other, solution));
  if (clashes.length > 0) throw clashRefusal(clashes, solution);
  const replacedForms = await findReplacedForms(service, solution);
  if (!solution.managed && !allowManaged) {
    const resources = stored.filter(({ ismanaged }) => ismanaged).map(({ name }) => name);
    refuseManaged([...resources, ...replacedForms.managed.map(describeStoredForm)]);
  }
  const replacements = adopted.map(({ packedId, id }): [string, string] => [packedId, id]);
  const zip = adopted.length > 0 ? withReplacedIds(solution.zip, replacements) : solution.zip;
  return { ...solution, zip, adopted, replacedForms };
}

export function describeImport({ title, adopted }: CheckedPackage, { url }: Service): string {
  const names = adopted.map(({ name }) => name).join(", ");
  return `${title} into ${url}${names && `, under the environment's id for ${names}`}`;
}
