import { plainGuid } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import { createdId, platformError, sendRequest, type ServiceRequest } from "../service-request.js";
import { rowPathOf, tableOf } from "./web-api-table.js";

const INVALID_ARGUMENT = 0x80040203;
const ALL_ANNOTATIONS = 'odata.include-annotations="*"';
const FETCH_XML = "?fetchXml=";

type Reply = Promise<Record<string, unknown>>;

/** The methods that `Xrm.WebApi` has both online and offline. */
export interface RowMethods {
  createRecord(table: string, body: object): Reply;
  updateRecord(table: string, id: string, body: object): Reply;
  deleteRecord(table: string, id: string): Reply;
  retrieveRecord(table: string, id: string, options?: string): Reply;
  retrieveMultipleRecords(table: string, options?: string, maxPageSize?: number): Reply;
}

export function createRowMethods(backend: () => FormBackend): RowMethods {
  const send = (request: ServiceRequest): Promise<Response> => sendRequest(backend().fetch, backend().url, request);
  const read = async (path: string, options = "", prefer = ALL_ANNOTATIONS): Reply => {
    const response = await send({ path: path + (await toQuery(options ?? "")), headers: { Prefer: prefer } });
    return response.json() as Reply;
  };
  return {
    async createRecord(table, body) {
      const response = await send({ method: "POST", path: (await tableOf(backend(), table)).entitySet, body });
      return { entityType: table, id: createdId(response) };
    },
    async updateRecord(table, id, body) {
      await send({ method: "PATCH", path: await rowPathOf(backend(), table, id), body, headers: { "If-Match": "*" } });
      return { entityType: table, id: plainGuid(id) };
    },
    async deleteRecord(table, id) {
      const path = await rowPathOf(backend(), table, id);
      const name = backend().knownRow(table, id)?.[backend().table(table).primaryName ?? ""];
      await send({ method: "DELETE", path });
      return { entityType: table, id: plainGuid(id), name };
    },
    async retrieveRecord(table, id, options) {
      return read(await rowPathOf(backend(), table, id), options);
    },
    async retrieveMultipleRecords(table, options, maxPageSize) {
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
}

/** FetchXML is taken as it is or encoded. */
export function fetchXmlIn(options: string): string | undefined {
  if (!options.startsWith(FETCH_XML)) return undefined;
  const xml = options.slice(FETCH_XML.length);
  return xml.trimStart().startsWith("<") ? xml : (new URLSearchParams(options).get("fetchXml") as string);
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
