import { unzipSync } from "fflate";
import { randomUUID } from "node:crypto";
import {
  messageOf,
  plainGuid,
  readXml,
  select,
  UserError,
  WEB_RESOURCE_COMPONENT,
  type XmlElement,
} from "../../solution/door.js";
import { finishJob } from "../connection/job.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import { publish } from "./publish.js";
import { findResources } from "./stored-resources.js";

export interface Package {
  zip: Uint8Array;
  /** The solution's unique name. */
  name: string;
  /** Such as "Depots 1.2.0 (managed)". */
  title: string;
  managed: boolean;
  webResources: string[];
  /** Of the web resources, by name in lower case. */
  ids: Map<string, string>;
}

interface Job {
  AsyncOperationId: string;
  ImportJobKey: string;
}

function readEntry(zip: Uint8Array, entry: string): XmlElement | undefined {
  const file = unzipSync(zip, { filter: ({ name }) => name === entry })[entry];
  return file && readXml(file, entry);
}

function readIds(zip: Uint8Array): Map<string, string> {
  const resources = select(readEntry(zip, "customizations.xml"), "WebResources/WebResource");
  const text = (resource: XmlElement, name: string): string => select(resource, name)[0]?.text.trim() ?? "";
  return new Map(
    resources.map((resource) => [text(resource, "Name").toLowerCase(), plainGuid(text(resource, "WebResourceId"))]),
  );
}

export function readPackage(zip: Uint8Array, source: string): Package {
  try {
    const [manifest] = select(readEntry(zip, "solution.xml"), "SolutionManifest");
    if (!manifest) throw new Error("it has no solution.xml with a manifest at its root");
    const text = (name: string): string | undefined => select(manifest, name)[0]?.text;
    const managed = text("Managed") === "1";
    const webResources = select(manifest, "RootComponents/RootComponent")
      .filter(({ attributes }) => Number(attributes.type) === WEB_RESOURCE_COMPONENT)
      .flatMap(({ attributes }) => attributes.schemaName ?? []);
    const name = text("UniqueName") ?? "";
    const title = `${name} ${text("Version")} (${managed ? "managed" : "unmanaged"})`;
    return { zip, name, title, managed, webResources, ids: webResources.length > 0 ? readIds(zip) : new Map() };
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

function progressPrinter(service: Service, job: Job, terminal: Terminal): () => Promise<void> {
  let shown = 0;
  return async () => {
    const progress = await readProgress(service, job);
    if (progress > shown) terminal.print(`${progress}%`);
    shown = Math.max(shown, progress);
  };
}

export async function importPackage(service: Service, solution: Package, terminal: Terminal): Promise<void> {
  terminal.print(`Importing ${solution.title} into ${service.url}`);
  const job = await service.send<Job>("POST", "ImportSolutionAsync", {
    CustomizationFile: Buffer.from(solution.zip).toString("base64"),
    OverwriteUnmanagedCustomizations: false,
    PublishWorkflows: false,
    ImportJobId: randomUUID(),
  });
  await finishJob(service, {
    id: job.AsyncOperationId,
    noun: "import",
    reference: `import job ${job.ImportJobKey}`,
    whileRunning: progressPrinter(service, job, terminal),
  });

  // A managed import publishes by itself.
  if (!solution.managed) {
    const { drafts } = await findResources(service, solution.webResources);
    await publish(
      service,
      [...drafts.values()].map(({ webresourceid }) => webresourceid),
    );
  }
  terminal.print(`Imported ${solution.title}`);
}
