import { unzipSync } from "fflate";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, readXml, select, UserError, WEB_RESOURCE_COMPONENT } from "../../solution/door.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import { publish } from "./publish.js";
import { findResources } from "./stored-resources.js";

const FIRST_POLL_MILLISECONDS = 50;
const LONGEST_POLL_MILLISECONDS = 5000;
const COMPLETED = 3;
const SUCCEEDED = 30;
const CANCELLED = 32;

export interface Package {
  zip: Uint8Array;
  /** Such as "Depots 1.2.0 (managed)". */
  title: string;
  managed: boolean;
  webResources: string[];
}

interface Job {
  AsyncOperationId: string;
  ImportJobKey: string;
}

interface Outcome {
  statecode: number;
  statuscode: number;
  friendlymessage: string | null;
  message: string | null;
}

export function readPackage(zip: Uint8Array, source: string): Package {
  try {
    const file = unzipSync(zip, { filter: ({ name }) => name === "solution.xml" })["solution.xml"];
    const [manifest] = file ? select(readXml(file, "solution.xml"), "SolutionManifest") : [];
    if (!manifest) throw new Error("it has no solution.xml with a manifest at its root");
    const text = (name: string): string | undefined => select(manifest, name)[0]?.text;
    const managed = text("Managed") === "1";
    const webResources = select(manifest, "RootComponents/RootComponent")
      .filter(({ attributes }) => Number(attributes.type) === WEB_RESOURCE_COMPONENT)
      .flatMap(({ attributes }) => attributes.schemaName ?? []);
    const title = `${text("UniqueName")} ${text("Version")} (${managed ? "managed" : "unmanaged"})`;
    return { zip, title, managed, webResources };
  } catch (error) {
    throw new UserError(`${source} is no solution zip (${messageOf(error)}). Make one with "formwright pack".`);
  }
}

async function readProgress(service: Service, { ImportJobKey }: Job): Promise<number> {
  // The job's row appears some time after the import has started, and progress is no reason to stop following it.
  const path = `importjobs(${ImportJobKey})?$select=progress`;
  const job = await service.get<{ progress: number | null }>(path).catch(() => undefined);
  return Math.floor(job?.progress ?? 0);
}

async function follow(service: Service, job: Job, terminal: Terminal): Promise<Outcome> {
  const path = `asyncoperations(${job.AsyncOperationId})?$select=statecode,statuscode,friendlymessage,message`;
  let shown = 0;
  for (let wait = FIRST_POLL_MILLISECONDS; ; wait = Math.min(wait * 2, LONGEST_POLL_MILLISECONDS)) {
    await sleep(wait);
    const outcome = await service.get<Outcome>(path).catch((error: unknown) => {
      throw new UserError(`The import may still be running: see the solution history. ${messageOf(error)}`);
    });
    if (outcome.statecode === COMPLETED) return outcome;
    const progress = await readProgress(service, job);
    if (progress > shown) terminal.print(`${progress}%`);
    shown = Math.max(shown, progress);
  }
}

export async function importPackage(service: Service, solution: Package, terminal: Terminal): Promise<void> {
  terminal.print(`Importing ${solution.title} into ${service.url}`);
  const job = await service.send<Job>("POST", "ImportSolutionAsync", {
    CustomizationFile: Buffer.from(solution.zip).toString("base64"),
    OverwriteUnmanagedCustomizations: false,
    PublishWorkflows: false,
    ImportJobId: randomUUID(),
  });
  const { statuscode, friendlymessage, message } = await follow(service, job, terminal);
  if (statuscode === CANCELLED) throw new UserError("The import was cancelled in the environment.");
  if (statuscode !== SUCCEEDED) {
    const reason = (friendlymessage || message || `status ${statuscode}`).replace(/\s+/g, " ");
    throw new UserError(`The import failed: ${reason} (import job ${job.ImportJobKey})`);
  }

  // A managed import publishes by itself.
  if (!solution.managed) {
    const stored = await findResources(service, solution.webResources, ["webresourceid"]);
    await publish(
      service,
      [...stored.values()].map(({ webresourceid }) => webresourceid),
    );
  }
  terminal.print(`Imported ${solution.title}`);
}
