import { plainGuid } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { readBatchReply, toBatchRequest } from "../service-batch.js";
import { createdId, platformError, sendRequest, type ServiceRequest } from "../service-request.js";
import { toServiceRequest, type ExecuteRequest } from "./execute-request.js";
import { rowPathOf, tableOf } from "./web-api-table.js";

const INVALID_ARGUMENT = 0x80040203;
const ALL_ANNOTATIONS = 'odata.include-annotations="*"';
const FETCH_XML = "?fetchXml=";

export function createWebApi(form: FormState): Xrm.WebApi {
  const backend = (): FormBackend => form.requireBackend("Xrm.WebApi");
  const send = (request: ServiceRequest): Promise<Response> => sendRequest(backend().fetch, backend().url, request);
  const read = async (path: string, options = "", prefer = ALL_ANNOTATIONS): Promise<Record<string, unknown>> => {
    const response = await send({ path: path + (await toQuery(options ?? "")), headers: { Prefer: prefer } });
    return response.json() as Promise<Record<string, unknown>>;
  };

  const rows = {
    async createRecord(table: string, body: object) {
      const response = await send({ method: "POST", path: (await tableOf(backend(), table)).entitySet, body });
      return { entityType: table, id: createdId(response) };
    },
    async updateRecord(table: string, id: string, body: object) {
      await send({ method: "PATCH", path: await rowPathOf(backend(), table, id), body, headers: { "If-Match": "*" } });
      return { entityType: table, id: plainGuid(id) };
    },
    async deleteRecord(table: string, id: string) {
      const path = await rowPathOf(backend(), table, id);
      const name = backend().knownRow(table, id)?.[backend().table(table).primaryName ?? ""];
      await send({ method: "DELETE", path });
      return { entityType: table, id: plainGuid(id), name };
    },
    async retrieveRecord(table: string, id: string, options?: string) {
      return read(await rowPathOf(backend(), table, id), options);
    },
    async retrieveMultipleRecords(table: string, options?: string, maxPageSize?: number) {
      const prefer = ALL_ANNOTATIONS + (maxPageSize ? `,odata.maxpagesize=${maxPageSize}` : "");
      const page = await read((await tableOf(backend(), table)).entitySet, options, prefer);
      const nextLink = page["@odata.nextLink"];
      const cookie = page["@Microsoft.Dynamics.CRM.fetchxmlpagingcookie"];
      return {
        entities: page.value,
        ...(nextLink !== undefined && { nextLink }),
        ...(cookie !== undefined && { fetchXmlPagingCookie: cookie }),
      };
    },
  };
  const online = {
    ...rows,
    execute: async (request: ExecuteRequest) => send(await toServiceRequest(backend(), request)),
    async executeMultiple(requests: (ExecuteRequest | ExecuteRequest[])[]) {
      const convert = (request: ExecuteRequest): Promise<ServiceRequest> => toServiceRequest(backend(), request);
      const parts = requests.map((item) => (Array.isArray(item) ? Promise.all(item.map(convert)) : convert(item)));
      return readBatchReply(await send(toBatchRequest(backend().url, await Promise.all(parts))));
    },
    isAvailableOffline: () => false,
  };
  return withGaps(form, "Xrm.WebApi", { ...online, online, offline: withGaps(form, "Xrm.WebApi.offline", {}, Object.keys(rows)) });
}

/** OData options go out as they are, so a script must encode them. FetchXML is taken either way. */
async function toQuery(options: string): Promise<string> {
  if (options.startsWith(FETCH_XML)) {
    const xml = options.slice(FETCH_XML.length);
    return FETCH_XML + (xml.trimStart().startsWith("<") ? encodeURIComponent(xml) : xml);
  }
  if (options === "" || options.startsWith("?")) return options;
  return Promise.reject(platformError(INVALID_ARGUMENT, `The options must begin with "?": ${options}`));
}
