import { NAMESPACE } from "../odata/literals.js";
import { toGuid } from "../odata/guid.js";
import { isObject, type JsonObject } from "../odata/objects.js";
import { snapshot } from "../odata/snapshot.js";
import { CALL_OPTIONS, checkOptions, checkQuery, QUERY_OPTIONS } from "./check-options.js";
import { CONNECTION, type Connection } from "./connection.js";
import type { ClientOptions, Schema } from "./transport/client-options.js";
import { ANNOTATIONS, completeExpansions, MOST_ROWS, readPages } from "./read/paging.js";
import { checkCount, planRead, type ReadPlan } from "./read/plan-read.js";
import { verifyWrite } from "./write/party-update.js";
import { planWrite } from "./write/plan-write.js";
import { expectSuccess, readJson } from "./transport/http-reply.js";
import { createResolver } from "./metadata/resolver.js";
import { requireRow, rowNotFound, rowPath } from "./row-path.js";
import { createTransport } from "./transport/transport.js";
import type { ClientFor } from "./typed-client.js";
import type {
  Client,
  Count,
  ListOptions,
  Query,
  Returning,
  Row,
  RowId,
  RowOperation,
  WriteOptions,
} from "./untyped-client.js";

const WRITE_OPTIONS = ["select", "etag", ...CALL_OPTIONS];
const LIST_OPTIONS = [...QUERY_OPTIONS, "pageSize", ...CALL_OPTIONS];
/** `get` takes the options of a list too, but for the one that it would be wrong to ignore. */
const GET_OPTIONS = ["select", "expand", "orderBy", "top", "pageSize", ...CALL_OPTIONS];

type SaveOptions = WriteOptions & Partial<Returning>;

/** A Web API client. It touches neither `Xrm` nor the network until its first call. */
export function createClient<Given extends Schema = Schema>(clientOptions?: ClientOptions<Given>): ClientFor<Given>;
export function createClient(clientOptions: ClientOptions = {}): Client {
  // On a form, a URL that was ignored would send every call to the form's own organisation.
  checkOptions(clientOptions, ["url", "apiVersion", "fetch", "getToken", "schema", ...CALL_OPTIONS]);
  const transport = createTransport(clientOptions);
  const resolve = createResolver(transport);

  async function write(change: RowOperation, given: SaveOptions = {}): Promise<unknown> {
    checkOptions(given, WRITE_OPTIONS);
    const [operation, options] = snapshot([{ ...change, etag: given.etag }, given] as const);
    const plan = await resolve((scope) => planWrite(scope, operation, options.select), options, operation);
    const result = plan.finish(expectSuccess(await transport.send(plan, options)));
    await verifyWrite(resolve, plan, options);
    return result;
  }

  function planQuery(name: string, query: Query, options: ListOptions): Promise<[string, ReadPlan["read"]]> {
    return resolve(
      (scope) => {
        const table = scope.table(name);
        const { search, read } = planRead(scope, table, query);
        return [table.set + search, read];
      },
      options,
      query.expand,
    );
  }

  async function get(name: string, givenId: RowId, given: ListOptions = {}): Promise<Row> {
    checkQuery(given, GET_OPTIONS);
    const [id, options] = snapshot([givenId, given] as const);
    const { select, expand } = options;
    const { table, path, read, hasNestedCollection } = await resolve(
      (scope) => {
        const table = scope.table(name);
        const plan = planRead(scope, table, { select, expand });
        if (!plan.hasNestedCollection) return { ...plan, table, path: rowPath(scope, name, id) + plan.search };
        // Under a single row's URL, Microsoft has documented that a nested collection comes back empty.
        const guid = isObject(id) ? requireRow(scope, table, id) : toGuid(id, name);
        return { ...plan, table, path: `${table.set}${plan.search}&$filter=${table.id}%20eq%20${guid}` };
      },
      options,
      expand,
    );
    const reply = await transport.send({ path, headers: ANNOTATIONS }, options);
    const [wire] = hasNestedCollection ? (readJson(reply, "value").value as JsonObject[]) : [readJson(reply)];
    if (!wire) throw rowNotFound(table, id);
    await completeExpansions(transport, path, [wire], ANNOTATIONS, options);
    return read(wire);
  }

  async function* readRows(table: string, options: ListOptions = {}): AsyncGenerator<Row[], void, undefined> {
    checkQuery(options, LIST_OPTIONS);
    const { top, pageSize } = options;
    let wanted = top === undefined ? Infinity : checkCount(top, "top");
    // The service ignores `$top` beside a page size, and refuses one above a page. Then the rows are counted here.
    const sendsTop = wanted <= Math.min(pageSize ?? MOST_ROWS, MOST_ROWS);
    const [path, read] = await planQuery(table, { ...options, top: sendsTop ? top : undefined }, options);
    if (!wanted) return;
    const headers = pageSize === undefined || sendsTop ? ANNOTATIONS : pageHeaders(pageSize);
    for await (const { value } of readPages(transport, path, headers, options)) {
      yield value.slice(0, wanted).map(read);
      if ((wanted -= value.length) <= 0) return;
    }
  }

  async function count(table: string, given: ListOptions = {}): Promise<Count> {
    checkQuery(given, LIST_OPTIONS);
    const options = snapshot(given);
    const [path] = await planQuery(table, { select: [], where: options.where }, options);
    const reply = await transport.send({ path: `${path}&$count=true`, headers: pageHeaders(1) }, options);
    const page = readJson(reply, "@odata.count");
    const count = page["@odata.count"] as number;
    return { count, capped: Boolean(page[`@${NAMESPACE}totalrecordcountlimitexceeded`] ?? count >= MOST_ROWS) };
  }

  const client = {
    create: (table: string, data: object, options?: SaveOptions) => write({ type: "create", table, data }, options),
    update: (table: string, id: RowId, data: object, options?: SaveOptions) =>
      write({ type: "update", table, id, data }, options),
    upsert: (table: string, id: RowId, data: object, options?: SaveOptions) =>
      write({ type: "upsert", table, id, data }, options),
    delete: (table: string, id: RowId, options?: WriteOptions) => write({ type: "delete", table, id }, options),
    get,
    list: (table: string, options?: ListOptions) => joinPages(readRows(table, snapshot(options))),
    pages: (table: string, options?: ListOptions) => readRows(table, snapshot(options)),
    count,
    [CONNECTION]: { transport, resolve } satisfies Connection,
  };
  return client as Client;
}

function pageHeaders(size: number): Record<string, string> {
  return { Prefer: `${ANNOTATIONS.Prefer},odata.maxpagesize=${checkCount(size, "pageSize", 1)}` };
}

export async function joinPages(pages: AsyncIterable<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const page of pages) rows.push(...page);
  return rows;
}
