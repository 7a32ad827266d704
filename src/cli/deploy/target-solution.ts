import { randomUUID } from "node:crypto";
import { equals, query, type Service } from "../connection/service.js";
import type { Project } from "../../project/door.js";
import { optionPrefixOf, UserError, WEB_RESOURCE_COMPONENT } from "../../solution/door.js";

export const FORM_COMPONENT = 60;

/** What the environment has of the project's publisher and solution. */
export interface TargetSolution {
  publisherId?: string;
  exists: boolean;
  /** The ids of its web resources and forms. */
  members: Set<string>;
}

interface Publisher {
  publisherid: string;
  uniquename: string;
  customizationprefix: string;
}

async function findPublisher(service: Service, filter: string, prefix: string): Promise<Publisher | undefined> {
  const columns = ["publisherid", "uniquename", "customizationprefix"];
  const [found] = await service.list<Publisher>(query("publishers", columns, filter));
  if (!found || found.customizationprefix.toLowerCase() === prefix.toLowerCase()) return found;
  throw new UserError(
    `In this environment the publisher "${found.uniquename}" has the prefix "${found.customizationprefix}", ` +
      `not "${prefix}". Correct the publisher or the solution's name in the config.`,
  );
}

export async function findSolution(service: Service, { solution, publisher }: Project): Promise<TargetSolution> {
  const [found] = await service.list<{ solutionid: string; ismanaged: boolean; _publisherid_value: string }>(
    query("solutions", ["solutionid", "ismanaged", "_publisherid_value"], equals("uniquename", solution.name)),
  );
  if (found?.ismanaged) {
    throw new UserError(`${solution.name} is managed in this environment. Update it with "deploy --import --managed".`);
  }
  const filter = found ? `publisherid eq ${found._publisherid_value}` : equals("uniquename", publisher.name);
  const publisherId = (await findPublisher(service, filter, publisher.prefix))?.publisherid;
  if (!found) return { publisherId, exists: false, members: new Set() };

  const types = `componenttype eq ${WEB_RESOURCE_COMPONENT} or componenttype eq ${FORM_COMPONENT}`;
  const ofSolution = `_solutionid_value eq ${found.solutionid} and (${types})`;
  const components = await service.list<{ objectid: string }>(query("solutioncomponents", ["objectid"], ofSolution));
  return { publisherId, exists: true, members: new Set(components.map(({ objectid }) => objectid)) };
}

async function createPublisher(service: Service, { publisher }: Project): Promise<string> {
  const publisherid = randomUUID();
  await service.send("POST", "publishers", {
    publisherid,
    uniquename: publisher.name,
    friendlyname: publisher.displayName || publisher.name,
    customizationprefix: publisher.prefix,
    customizationoptionvalueprefix: optionPrefixOf(publisher),
  });
  return publisherid;
}

export async function createSolution(service: Service, project: Project, publisherId?: string): Promise<void> {
  const { name, displayName, description, version } = project.solution;
  await service.send("POST", "solutions", {
    uniquename: name,
    friendlyname: displayName || name,
    description,
    version,
    "publisherid@odata.bind": `/publishers(${publisherId ?? (await createPublisher(service, project))})`,
  });
}
