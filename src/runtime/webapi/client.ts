import { NAMESPACE } from "../odata/literals.js";
import { CONNECTION, type Connection } from "./connection.js";
import type { ClientOptions, Schema } from "./transport/client-options.js";
import { ANNOTATIONS, completeExpansions, readPages } from "./read/paging.js";
import { checkCount, planRead, type ReadPlan } from "./read/plan-read.js";
import { planWrite } from "./write/plan-write.js";
import { expectSuccess, readJson } from "./transport/http-reply.js";
import { createResolver } from "./metadata/resolver.js";
import { rowPath } from "./row-path.js";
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

/** The most rows that the service puts in a page, or counts. */
const MOST_ROWS = 5000;

type SaveOptions = WriteOptions & Partial<Returning>;

/** A Web API client. It touches neither `Xrm` nor the network until its first call. */
export function createClient<Given extends Schema = Schema>(clientOptions?: ClientOptions<Given>): ClientFor<Given>;
export function createClient(clientOptions: ClientOptions = {}): Client {
  const transport = createTransport(clientOptions);
  const resolve = createResolver(transport);

  async function write(operation: RowOperation, options: SaveOptions = {}): Promise<unknown> {
    const guarded = { ...operation, etag: options.etag };
    const plan = await resolve((scope) => planWrite(scope, guarded, options.select), options, operation);
    const result = plan.finish(expectSuccess(await transport.send(plan, options)));
    if (plan.verify) await resolve(plan.verify, options);
    return result;
  }

  function planQuery(
    name: string,
    query: Query,
    options: ListOptions,
    id?: RowId,
  ): Promise<[string, ReadPlan["read"]]> {
    return resolve(
      (scope) => {
        const table = scope.table(name);
        const { search, read } = planRead(scope, table, query);
        return [(id === undefined ? table.set : rowPath(scope, name, id)) + search, read];
      },
      options,
      query.expand,
    );
  }

  async function get(table: string, id: RowId, options: ListOptions = {}): Promise<Row> {
    const [path, read] = await planQuery(table, { select: options.select, expand: options.expand }, options, id ?? "");
    const wire = readJson(await transport.send({ path, headers: ANNOTATIONS }, options));
    await completeExpansions(transport, path, [wire], ANNOTATIONS, options);
    return read(wire);
  }

  async function* pages(table: string, options: ListOptions = {}): AsyncGenerator<Row[], void, undefined> {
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

  async function count(table: string, options: ListOptions = {}): Promise<Count> {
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
    list: (table: string, options?: ListOptions) => joinPages(pages(table, options)),
    pages,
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
