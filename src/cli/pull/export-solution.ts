import { suggestion } from "../../project/door.js";
import { sameName, UserError } from "../../solution/door.js";
import { causeOf } from "../connection/cause.js";
import { finishJob } from "../connection/job.js";
import type { Service } from "../connection/service.js";
import { type Package, readPackage } from "../deploy/package.js";

/** No reply, or a gateway's. */
const TIMED_OUT = [0, 408, 502, 504];

interface Exported {
  ExportSolutionFile?: string;
}

/** A large solution takes longer than the service lets a request last. */
async function exportAsJob(service: Service, request: object): Promise<Exported> {
  const { AsyncOperationId: id, ExportJobId } = await service.send<{ AsyncOperationId: string; ExportJobId: string }>(
    "POST",
    "ExportSolutionAsync",
    request,
  );
  await finishJob(service, { id, noun: "export" });
  return service.send("POST", "DownloadSolutionExportData", { ExportJobId });
}

/** The service's own refusal of an unknown or a managed solution names no remedy. */
async function checkExportable(service: Service, name: string): Promise<void> {
  const all = await service.list<{ uniquename: string; ismanaged: boolean }>("solutions?$select=uniquename,ismanaged");
  const found = all.find(({ uniquename }) => sameName(uniquename, name));
  if (found?.ismanaged) {
    throw new UserError(
      `${name} is managed in this environment, and cannot be exported. List its zip under "sources".`,
    );
  }
  const unmanaged = all.filter(({ ismanaged }) => !ismanaged).map(({ uniquename }) => uniquename);
  if (!found) throw new UserError(`The environment has no solution "${name}". ${suggestion(name, unmanaged)}`);
}

/** The unmanaged zip of a solution, as it is published. */
export async function exportSolution(service: Service, name: string): Promise<Package> {
  const request = { SolutionName: name, Managed: false };
  const reply = await service
    .send<Exported | undefined>("POST", "ExportSolution", request)
    .catch(async (error: unknown) => {
      const status = causeOf(error)?.status;
      if (status === undefined) throw error;
      if (TIMED_OUT.includes(status)) return exportAsJob(service, request);
      await checkExportable(service, name);
      throw error;
    });
  return readPackage(Buffer.from(reply?.ExportSolutionFile ?? "", "base64"), `The export of ${name}`, "Pull it again.");
}
