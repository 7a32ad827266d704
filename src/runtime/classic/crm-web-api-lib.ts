import { EntityReference } from "../odata/entity-reference.js";
import { bareId, isGuid, toGuid } from "../odata/guid.js";
import type { JsonObject } from "../odata/objects.js";
import { prepareForOData } from "../odata/prepare-for-odata.js";
import { readFetchPages } from "../webapi/read/fetch-paging.js";
import { readPages } from "../webapi/read/paging.js";
import { createdId, entityIdOf, readJson } from "../webapi/transport/http-reply.js";
import { createTransport, JSON_BODY, type Transport } from "../webapi/transport/transport.js";
import { annotationHeaders, withQuery, type QueryOptions } from "./query-options.js";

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
    const body = JSON.stringify(prepareForOData(data));
    return createdId(await transport().send({ method: "POST", path: set, headers: JSON_BODY, body }, {}));
  },

  /** Creates the row if it is not there, unless `upsert` is false. `key` is an id, or text such as `code='K-7'`. */
  async update(set: string, key: string, data: object, upsert: boolean = true): Promise<{ EntityID?: string }> {
    const headers = upsert || upsert === null ? JSON_BODY : { ...JSON_BODY, "If-Match": "*" };
    const body = JSON.stringify(prepareForOData(data));
    const EntityID = entityIdOf(
      await transport().send({ method: "PATCH", path: rowPath(set, key), headers, body }, {}),
    );
    return EntityID ? { EntityID } : {};
  },

  async remove(set: string, key: string): Promise<true> {
    await transport().send({ method: "DELETE", path: rowPath(set, key) }, {});
    return true;
  },

  /** One row. With null for an id, the reply for the collection. */
  async get<Entity = JsonObject>(
    set: string,
    key: string | null,
    options?: QueryOptions<Entity> | null,
  ): Promise<Entity> {
    options ??= {};
    const fetchXml = key === null && options.FetchXml ? `?fetchXml=${encodeURIComponent(options.FetchXml)}` : "";
    const path = withQuery(key === null ? set + fetchXml : rowPath(set, key), options);
    return reviveDates(readJson(await transport().send({ path, headers: annotationHeaders(options) }, {}))) as Entity;
  },

  /** The rows of every page. If one fails, it rejects. */
  async getList<Entity = JsonObject>(set: string, options?: QueryOptions<Entity> | null): Promise<ListResult<Entity>> {
    options ??= {};
    const { FetchXml, RecordAction, PageAction } = options;
    const headers = annotationHeaders(options);
    const pages = FetchXml
      ? readFetchPages(transport(), options.IncludeCount ? `${set}?$count=true` : set, FetchXml, headers, {})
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

function rowPath(set: string, key: string): string {
  if (isGuid(key as unknown)) return `${set}(${bareId(key)})`;
  if (!/^\w+=/.test(key)) toGuid(key, set);
  return `${set}(${key.replace(/[^=,]+/g, encodeURIComponent)})`;
}

/** Without metadata a date can be known only by its look. */
function reviveDates(value: unknown): unknown {
  if (typeof value === "string") return INSTANT.test(value) ? new Date(value) : value;
  if (typeof value !== "object" || value === null) return value;
  const object = value as JsonObject;
  for (const key of Object.keys(object)) object[key] = reviveDates(object[key]);
  return object;
}
