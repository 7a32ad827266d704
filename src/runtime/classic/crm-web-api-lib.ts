import { EntityReference } from "../odata/entity-reference.js";
import { isObject, show, type JsonObject } from "../odata/objects.js";
import { readFetchPages } from "../webapi/read/fetch-paging.js";
import { readPages } from "../webapi/read/paging.js";
import { createdId, entityIdOf, readJson } from "../webapi/transport/http-reply.js";
import { createTransport, JSON_BODY, type Transport } from "../webapi/transport/transport.js";
import { directPath, findPath, keyColumns, requirePath } from "./find-key.js";
import { annotationHeaders, checkQueryOptions, withQuery, type QueryOptions } from "./query-options.js";
import { takeData } from "./take-data.js";

export interface ListResult<Entity> {
  List: Entity[];
  /** With `IncludeCount`. */
  Count: number | undefined;
}

const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/;

let shared: Transport | undefined;
const transport = (): Transport => (shared ??= createTransport({}));

/** The Web API by entity set names and wire names. It is a plain object, so a test can replace any function on it. */
export const CrmWebApiLib = {
  EntityReference,

  removeCurlyBraces(id: string): string {
    return id.replace(/[{}]/g, "");
  },

  /** Resolves to the new row's id. */
  async create(set: string, data: object): Promise<string> {
    const taken = takeData(transport(), set, data);
    const body = typeof taken === "string" ? taken : await taken;
    return createdId(await transport().send({ method: "POST", path: set, headers: JSON_BODY, body }, {}));
  },

  /** Creates the row if it is not there, unless `upsert` is false. `key` is an id, or text such as `code='K-7'`. */
  async update(set: string, key: string, data: object, upsert: boolean = true): Promise<{ EntityID?: string }> {
    if (isObject(upsert)) throw new Error(`upsert is true or false, not ${show(upsert)}`);
    const mayCreate = upsert || upsert === null;
    const headers = mayCreate ? JSON_BODY : { ...JSON_BODY, "If-Match": "*" };
    const taken = takeData(transport(), set, data);
    const body = typeof taken === "string" ? taken : await taken;
    const path = directPath(set, key) ?? (await (mayCreate ? findPath : requirePath)(transport(), set, key));
    const request = path
      ? { method: "PATCH", path, headers, body }
      : { method: "POST", path: set, headers, body: JSON.stringify({ ...keyColumns(key), ...JSON.parse(body) }) };
    const EntityID = entityIdOf(await transport().send(request, {}));
    // By a key, it gives no id whether or not a query had to find one.
    return EntityID && directPath(set, key) ? { EntityID } : {};
  },

  async remove(set: string, key: string): Promise<true> {
    const path = directPath(set, key) ?? (await requirePath(transport(), set, key));
    await transport().send({ method: "DELETE", path }, {});
    return true;
  },

  /** One row. With null for an id, the reply for the collection. */
  async get<Entity = JsonObject>(
    set: string,
    key: string | null,
    options?: QueryOptions<Entity> | null,
  ): Promise<Entity> {
    options ??= {};
    checkQueryOptions(options);
    const fetchXml = key === null && options.FetchXml ? `?fetchXml=${encodeURIComponent(options.FetchXml)}` : "";
    const owner = key === null ? set + fetchXml : directPath(set, key);
    // The options are read before a key is looked up, since the caller may reuse them.
    const [query, headers] = [withQuery(owner ?? "", options), annotationHeaders(options)];
    const path = owner === undefined ? (await requirePath(transport(), set, key as string)) + query : query;
    return reviveDates(readJson(await transport().send({ path, headers }, {}))) as Entity;
  },

  /** The rows of every page. If one fails, it rejects. */
  async getList<Entity = JsonObject>(set: string, options?: QueryOptions<Entity> | null): Promise<ListResult<Entity>> {
    options ??= {};
    checkQueryOptions(options);
    const { FetchXml, RecordAction, PageAction } = options;
    const headers = annotationHeaders(options);
    const isStreamed = Boolean(RecordAction ?? PageAction);
    const pages = FetchXml
      ? readFetchPages(
          transport(),
          options.IncludeCount ? `${set}?$count=true` : set,
          FetchXml,
          headers,
          {},
          isStreamed,
        )
      : readPages(transport(), withQuery(set, options), headers, {});

    const result: ListResult<Entity> = { List: [], Count: undefined };
    for await (const page of pages) {
      const rows = reviveDates(page.value) as Entity[];
      result.Count ??= page["@odata.count"] as number | undefined;
      if (RecordAction) rows.forEach((row) => RecordAction(row));
      PageAction?.(rows);
      if (!RecordAction && !PageAction) result.List.push(...rows);
    }
    return result;
  },
};

/** Without metadata a date can be known only by its look. */
function reviveDates(value: unknown): unknown {
  if (typeof value === "string") return INSTANT.test(value) ? new Date(value) : value;
  if (typeof value !== "object" || value === null) return value;
  const object = value as JsonObject;
  for (const key of Object.keys(object)) object[key] = reviveDates(object[key]);
  return object;
}
