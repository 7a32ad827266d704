import type { FormBackend } from "../backend.js";
import type { FormState } from "../model/form-state.js";
import { offlineError } from "../offline/offline-error.js";
import { createOfflineStore } from "../offline/offline-store.js";
import { withGaps } from "../refusals.js";
import { readBatchReply, toBatchRequest } from "../service-batch.js";
import { sendRequest, type ServiceRequest } from "../service-request.js";
import { splitRequest, toServiceRequest, type ExecuteRequest } from "./execute-request.js";
import { createRowMethods } from "./web-api-rows.js";

export function createWebApi(form: FormState): Xrm.WebApi {
  const { device } = form;
  const backend = (): FormBackend => form.requireBackend("Xrm.WebApi");
  const isAvailableOffline = (table: string): boolean => device?.hasTable(String(table).toLowerCase()) ?? false;
  // The store is the organisation, so it needs the backend that has not lost its network.
  const rows = createRowMethods(() => form.service ?? backend());
  const server = { ...rows, ...createOperations(form, backend) };
  const online = { ...(device?.hasNetwork === false ? unreachable(server) : server), isAvailableOffline };
  const store = device && createOfflineStore(form, rows);
  const offline = withGaps(form, "Xrm.WebApi.offline", { ...store, isAvailableOffline }, store ? [] : Object.keys(rows));
  return withGaps(form, "Xrm.WebApi", { ...online, ...store, online, offline });
}

function createOperations(form: FormState, backend: () => FormBackend): object {
  const send = (request: ServiceRequest): Promise<Response> => sendRequest(backend().fetch, backend().url, request);
  const convert = (request: ExecuteRequest): Promise<ServiceRequest> => toServiceRequest(form, backend(), request);
  const executeMultiple = async (requests: (ExecuteRequest | ExecuteRequest[])[]): Promise<Response[]> => {
    const parts = requests.map((item) => (Array.isArray(item) ? Promise.all(item.map(convert)) : convert(item)));
    return readBatchReply(await send(toBatchRequest(backend().url, await Promise.all(parts))));
  };
  return {
    executeMultiple,
    async execute(request: ExecuteRequest) {
      const parts = splitRequest(request);
      return parts.length > 1 ? (await executeMultiple([parts]))[0] : send(await convert(request));
    },
  };
}

function unreachable(server: object): object {
  const refuse = (name: string) => () => Promise.reject(offlineError(`this call of ${name} needs the server`));
  return Object.fromEntries(Object.keys(server).map((name) => [name, refuse(name)]));
}
