import type { Solution } from "../../project/door.js";
import type { Service } from "../connection/service.js";
import { messageOf, UserError, WEB_RESOURCE_COMPONENT } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { type Change, findChanges } from "./changes.js";
import { publish } from "./publish.js";
import { createSolution, findSolution } from "./target-solution.js";

export interface UploadOptions {
  dryRun?: boolean;
  force?: boolean;
}

const DONE = { create: "Created", update: "Updated", add: "Added" };

interface Step {
  verb: keyof typeof DONE;
  subject: string;
  run(): Promise<unknown>;
}

function stepsFor(service: Service, change: Change, solution: string, isMember: boolean): Step[] {
  const { kind, name, id, columns } = change;
  if (kind === "create") {
    const headers = { "MSCRM.SolutionUniqueName": solution };
    return [{ verb: kind, subject: name, run: () => service.send("POST", "webresourceset", columns, headers) }];
  }
  const steps: Step[] = [];
  if (kind === "update") {
    const run = (): Promise<unknown> => service.send("PATCH", `webresourceset(${id})`, columns, { "If-Match": "*" });
    steps.push({ verb: kind, subject: name, run });
  }
  if (!isMember) {
    const component = { ComponentId: id, ComponentType: WEB_RESOURCE_COMPONENT, SolutionUniqueName: solution };
    const run = (): Promise<unknown> =>
      service.send("POST", "AddSolutionComponent", { ...component, AddRequiredComponents: false });
    steps.push({ verb: "add", subject: `${name} to ${solution}`, run });
  }
  return steps;
}

/** Brings the environment's web resources up to the project's. It deletes nothing, and checks all before it writes. */
export async function upload(
  service: Service,
  { project, resources }: Solution,
  { dryRun = false, force = false }: UploadOptions,
  terminal: Terminal,
): Promise<void> {
  const { name } = project.solution;
  const { exists, publisherId, members } = await findSolution(service, project);
  const changes = await findChanges(service, resources, force);
  const steps = changes.flatMap((change) => stepsFor(service, change, name, members.has(change.id)));
  if (!exists) {
    const subject = `${publisherId ? "" : `the publisher ${project.publisher.name} and `}the solution ${name}`;
    steps.unshift({ verb: "create", subject, run: () => createSolution(service, project, publisherId) });
  }

  for (const [index, { verb, subject, run }] of steps.entries()) {
    try {
      if (!dryRun) await run();
    } catch (error) {
      const remedy = index > 0 ? ' No update was published: when this is mended, run "formwright deploy --force".' : "";
      throw new UserError(`Could not ${verb} ${subject}: ${messageOf(error)}${remedy}`);
    }
    terminal.print(`${dryRun ? `Would ${verb}` : DONE[verb]} ${subject}`);
  }

  const changed = changes.filter(({ kind }) => kind !== "none").map(({ id }) => id);
  if (!dryRun) await publish(service, changed);
  const published = `${dryRun ? "Would publish" : "Published"} ${changed.length} of ${changes.length} web resources`;
  terminal.print(`${changed.length > 0 ? published : "Nothing to publish"} at ${service.url}`);
}
