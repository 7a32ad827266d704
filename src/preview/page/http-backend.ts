import type { Catalog, Lookup, Row } from "../../testing/dataverse/door.js";
import type { FormBackend } from "../../testing/xrm/door.js";
import { PATHS } from "../protocol.js";
import { browserFetch, readRows } from "./server-calls.js";

/** The organisation that the server holds. A row is known once it has been read. */
export function createHttpBackend(catalog: Catalog, user: Required<Lookup>, offline: boolean): FormBackend {
  const url = location.origin;
  const known = new Map<string, Row | undefined>();
  const fetchVia =
    (prefix: string): typeof fetch =>
    (input, init) =>
      browserFetch(String(input).replace(url, url + prefix), init);
  return {
    url,
    user,
    fetch: offline ? fetchVia(PATHS.storeRequests) : browserFetch,
    quietFetch: fetchVia(PATHS.ownRequests),
    table: (name) => catalog.table(name),
    findTable: (name) => catalog.find(name),
    typeCode: (table) => catalog.typeCode(table),
    knownRow: (table, id) => known.get(`${table} ${id}`),
    async readRow(table, id) {
      const [row] = await readRows({ table, id });
      known.set(`${table} ${id}`, row);
      return row;
    },
  };
}
