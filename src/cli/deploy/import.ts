import { randomUUID } from "node:crypto";
import type { Project } from "../../project/door.js";
import { finishJob } from "../connection/job.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import { type CheckedPackage, describeImport } from "./check-import.js";
import { publish } from "./publish.js";
import { keepReplacedWork } from "./replaced-work.js";
import { findResources } from "./stored-resources.js";

interface Job {
  AsyncOperationId: string;
  ImportJobKey: string;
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

export async function importPackage(
  service: Service,
  solution: CheckedPackage,
  project: Pick<Project, "folder">,
  terminal: Terminal,
): Promise<void> {
  await keepReplacedWork(service, solution, project, terminal);
  terminal.print(`Importing ${describeImport(solution, service)}`);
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
  if (!solution.managed && solution.tables.length + solution.forms.size > 0) {
    terminal.print("Its tables and forms are not published yet. Publish them in Power Apps.");
  }
}
