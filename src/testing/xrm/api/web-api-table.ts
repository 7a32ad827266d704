import type { Table } from "../../dataverse/door.js";
import { plainGuid } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import { platformError } from "../service-request.js";

const UNKNOWN_TABLE = 0x80041102;

/** `Xrm` takes a table's logical name, never that of its entity set. */
export async function tableOf(backend: FormBackend, name: string): Promise<Table> {
  const table = backend.findTable(String(name).toLowerCase());
  const message = `The entity "${name}" cannot be found. Specify a valid query, and try again.`;
  return table ?? Promise.reject(platformError(UNKNOWN_TABLE, message));
}

/** Unlike the Web API itself, `Xrm` takes an id in braces. */
export async function rowPathOf(backend: FormBackend, name: string, id: string): Promise<string> {
  return `${(await tableOf(backend, name)).entitySet}(${encodeURIComponent(plainGuid(String(id)))})`;
}
