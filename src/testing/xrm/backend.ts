import {
  type Dataverse,
  internalsOf,
  type Lookup,
  type PlainReply,
  type PlainRequest,
  type Row,
  type Table,
} from "../dataverse/door.js";

/** All that a form needs of its organisation, which is in memory for a test and behind HTTP for the preview. */
export interface FormBackend {
  readonly url: string;
  readonly user: Required<Lookup>;
  /** For a script's requests. */
  readonly fetch: Dataverse["fetch"];
  /** For the form's own searches and saves, which a test neither sees in the log nor holds by accident. */
  readonly quietFetch: Dataverse["fetch"];
  /** For a script's synchronous requests. A page needs none: its own `XMLHttpRequest` reaches the server. */
  readonly sendNow?: (request: PlainRequest) => PlainReply;
  table(name: string): Table;
  findTable(name: string): Table | undefined;
  typeCode(table: string): number | undefined;
  /** A row that is at hand without waiting. The row to open must be. */
  knownRow(table: string, id: string): Row | undefined;
  readRow(table: string, id: string): Promise<Row | undefined>;
}

export function backendOf(org: Dataverse): FormBackend {
  const internals = internalsOf(org);
  return {
    url: org.url,
    user: org.user,
    fetch: (input, init) => org.fetch(input, init),
    quietFetch: internals.quietFetch,
    sendNow: (request) => internals.sendNow(request),
    table: (name) => internals.table(name),
    findTable: (name) => internals.findTable(name),
    typeCode: (table) => internals.typeCode(table),
    knownRow: (table, id) => internals.row(table, id),
    readRow: async (table, id) => internals.row(table, id),
  };
}
