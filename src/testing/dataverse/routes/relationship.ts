import { badRequest, notSimulated } from "../errors.js";
import { byMethod, type Call, jsonBody } from "../http/call.js";
import { readKey, requireRow, resolveRowUrl } from "../http/locate-row.js";
import { emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import type { Segment } from "../http/url.js";
import type { CollectionNavigation, LookupNavigation } from "../metadata/navigation.js";
import type { Table } from "../metadata/table.js";
import { relatedRows } from "../store/related-rows.js";
import { isReference, type StoredRow } from "../store/values.js";
import { associate, disassociate, refuseDerivedWrite } from "../write/associate.js";
import { createRelated, updateFromJson } from "../write/json-row.js";
import { countCollection, readCollection } from "./collection.js";
import { readRow, writtenReply } from "./row.js";

export function routeLookup(
  call: Call,
  table: Table,
  row: StoredRow,
  navigation: LookupNavigation,
  rest: readonly Segment[],
): Reply {
  const { org } = call;
  const find = (): StoredRow | undefined => relatedRows(org, row, navigation)[0];
  if (rest.length === 0) return byMethod(call, { GET: () => readRow(call, org.catalog.target(navigation), find) });
  if (pathOf(rest) !== "$ref") throw notSimulated(`the path ${pathOf(rest)} behind the lookup ${navigation.name}`);
  const write = (json: object): Reply => {
    refuseDerivedWrite(table.name, "Update");
    updateFromJson(call, table, row, json);
    return emptyReply();
  };
  const set = (): Reply => write({ [`${navigation.name}@odata.bind`]: absoluteUrl(jsonBody(call)["@odata.id"]) });
  return byMethod(call, {
    GET() {
      const value = row.values.get(navigation.column);
      const related = find();
      if (!related) return emptyReply();
      const { entitySet } = org.catalog.table(isReference(value) ? value.entityType : navigation.target);
      const url = `${call.root}/${entitySet}(${related.id})`;
      return jsonReply({ "@odata.context": `${call.root}/$metadata#$ref`, "@odata.id": url });
    },
    PUT: set,
    POST: set,
    DELETE: () => write({ [navigation.name]: null }),
  });
}

export function routeRelated(
  call: Call,
  table: Table,
  row: StoredRow,
  navigation: CollectionNavigation,
  [{ args }, ...rest]: readonly [Segment, ...Segment[]],
): Reply {
  const { org } = call;
  const own = { entityType: table.name, id: row.id };
  const target = org.catalog.target(navigation);
  const collection = { table: target, owner: { row, navigation } };
  const change = (how: typeof associate, other: StoredRow): Reply => {
    refuseDerivedWrite(target.name, "Update");
    how(org, own, navigation, other);
    return emptyReply();
  };
  const rowAt = (url: unknown): StoredRow => resolveRowUrl(call, absoluteUrl(url), navigation).row;
  const replaceParties = (): Reply => {
    updateFromJson(call, table, row, { [navigation.name]: jsonBody(call).value });
    return emptyReply();
  };
  const path = pathOf(rest);
  if (args !== undefined) {
    if (path !== "$ref") throw notSimulated(`addressing a row through ${navigation.name}. Use its own entity set.`);
    return byMethod(call, { DELETE: () => change(disassociate, requireRow(org, readKey(target, args))) });
  }
  switch (path) {
    case "":
      return byMethod(call, {
        GET: () => readCollection(call, collection),
        POST() {
          refuseDerivedWrite(target.name, "Create");
          return writtenReply(call, target, createRelated(call, own, navigation, jsonBody(call)), true);
        },
        ...(target.name === "activityparty" && { PUT: replaceParties }),
      });
    case "$count":
      return byMethod(call, { GET: () => countCollection(call, collection) });
    case "$ref": {
      const add = (): Reply => change(associate, rowAt(jsonBody(call)["@odata.id"]));
      const remove = (): Reply => change(disassociate, rowAt(call.query.get("$id")));
      return byMethod(call, { GET: () => readCollection(call, collection, true), POST: add, PUT: add, DELETE: remove });
    }
    default:
      throw notSimulated(`the path ${path} behind the collection ${navigation.name}`);
  }
}

export function pathOf(segments: readonly Segment[]): string {
  return segments.map(({ name }) => name).join("/");
}

/** Unlike a bind, a `$ref` takes no relative URL. */
function absoluteUrl(url: unknown): string {
  if (typeof url === "string" && /^(https?:\/\/|\$)/.test(url)) return url;
  throw badRequest(`A reference needs the absolute URL of a row in '@odata.id' or '$id', not ${JSON.stringify(url)}.`);
}
