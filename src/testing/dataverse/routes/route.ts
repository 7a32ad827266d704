import { notSimulated, unknownSegment } from "../errors.js";
import { byMethod, type Call } from "../http/call.js";
import { readKey, requireRow, type RowKey } from "../http/locate-row.js";
import { contentReply, jsonReply, type Reply } from "../http/build-reply.js";
import type { Segment } from "../http/url.js";
import { aboutColumn, unknownSet } from "../metadata/unknown-names.js";
import type { Table } from "../metadata/table.js";
import { NAMESPACE } from "../odata/query-function.js";
import { BULK_MESSAGES, routeBulk } from "./bulk.js";
import { countCollection, readCollection } from "./collection.js";
import { readDefinitions } from "./definitions.js";
import { changeFile, downloadAsJson, downloadFile } from "./file.js";
import { routeOperation } from "./operation.js";
import { routeProperty } from "./property.js";
import { pathOf, routeLookup, routeRelated } from "./relationship.js";
import { createRow, patchRow, readRow, removeRow } from "./row.js";

/** Answers a request, or throws its refusal. */
export function route(call: Call): Reply {
  const [first, ...rest] = call.segments;
  if (!first) return byMethod(call, { GET: () => serviceDocument(call) });
  if (first.name === "$batch") return byMethod(call, {});
  if (first.name === "$metadata") return byMethod(call, { GET: () => csdl(call) });
  if (first.name === "EntityDefinitions") {
    if (call.method !== "GET") throw notSimulated("changing metadata");
    return readDefinitions(call);
  }
  const table = call.org.catalog.findBySet(first.name);
  if (table) return first.args ? routeRow(call, readKey(table, first.args), rest) : routeTable(call, table, rest);
  if (rest.length > 0 && !first.name.endsWith("Definitions")) throw unknownSet(call.org.catalog, first.name);
  return routeOperation(call, first, {});
}

function routeTable(call: Call, table: Table, [next, extra]: readonly Segment[]): Reply {
  if (!next) return byMethod(call, { GET: () => readCollection(call, { table }), POST: () => createRow(call, table) });
  if (extra) throw unknownSegment(extra.name);
  if (next.name === "$count") return byMethod(call, { GET: () => countCollection(call, { table }) });
  if (next.name === "$ref") return byMethod(call, { GET: () => readCollection(call, { table }, true) });
  if (!next.name.startsWith(NAMESPACE)) throw unknownSegment(next.name);
  const name = next.name.slice(NAMESPACE.length);
  // Nothing here waits to be published, so each row is its own draft.
  if (name === "RetrieveUnpublishedMultiple" && !call.org.functions.has(name)) {
    return byMethod(call, { GET: () => readCollection(call, { table }) });
  }
  return BULK_MESSAGES.includes(name) ? routeBulk(call, table, name) : routeOperation(call, next, { table });
}

function routeRow(call: Call, key: RowKey, [next, ...rest]: readonly Segment[]): Reply {
  const { org } = call;
  const { table } = key;
  if (!next) {
    return byMethod(call, {
      GET: () => readRow(call, table, () => requireRow(org, key)),
      PATCH: () => patchRow(call, key),
      DELETE: () => removeRow(call, key),
    });
  }
  if (next.name.startsWith(NAMESPACE) && rest.length === 0)
    return routeOperation(call, next, { table, row: requireRow(org, key) });
  const navigation = org.catalog.navigations(table).get(next.name);
  if (navigation?.kind === "lookup") return routeLookup(call, table, requireRow(org, key), navigation, rest);
  if (navigation) return routeRelated(call, table, requireRow(org, key), navigation, [next, ...rest]);

  const column = table.properties.get(next.name);
  const isRaw = pathOf(rest) === "$value";
  if (!column) throw aboutColumn(unknownSegment(next.name), table, next.name);
  if (rest.length > 0 && !isRaw) throw unknownSegment(pathOf(rest));
  if (column.type === "file" || column.type === "image") {
    const target = { table, row: requireRow(org, key), column };
    if (isRaw) return byMethod(call, { GET: () => downloadFile(call, target) });
    const isImageAsJson =
      column.type === "image" && call.method === "PUT" && call.headers["content-type"]?.includes("json");
    if (!isImageAsJson) return call.method === "GET" ? downloadAsJson(call, target) : changeFile(call, target);
  }
  return routeProperty(call, key, column, isRaw);
}

function serviceDocument({ org, root }: Call): Reply {
  const value = org.catalog.definitions.map(({ EntitySetName }) => ({
    name: EntitySetName,
    kind: "EntitySet",
    url: EntitySetName,
  }));
  return jsonReply({ "@odata.context": `${root}/$metadata`, value });
}

function csdl({ org }: Call): Reply {
  if (org.csdl === undefined) throw notSimulated("$metadata, unless createDataverse is given the document as csdl");
  return contentReply("application/xml", org.csdl);
}
