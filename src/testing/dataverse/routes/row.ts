import { invalidArgument, rowExists, ServiceError } from "../errors.js";
import { type Call, jsonBody } from "../http/call.js";
import { findRow, keyChanges, requireRow, type RowKey } from "../http/locate-row.js";
import { emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import type { Table } from "../metadata/table.js";
import { allowOnly } from "../odata/options.js";
import { compileQuery } from "../odata/query.js";
import { renderEntity } from "../odata/render-row.js";
import { etagOf } from "../odata/render-value.js";
import { readGuid, type StoredRow } from "../store/values.js";
import { refuseDerivedWrite } from "../write/associate.js";
import { deleteRow } from "../write/delete-row.js";
import { createFromJson, updateFromJson } from "../write/json-row.js";

export function readRow(call: Call, table: Table, find: () => StoredRow | undefined): Reply {
  allowOnly(call.query, ["$select", "$expand"]);
  const query = compileQuery(call.org, table, call.query);
  const row = find();
  if (!row) return emptyReply();
  const headers = { ETag: etagOf(row) };
  const isCacheable = query.expansions.length === 0 && call.prefer.annotations === undefined;
  if (isCacheable && call.headers["if-none-match"] === headers.ETag) return emptyReply(304, headers);
  return jsonReply(renderEntity(call, query, row), 200, headers);
}

export function createRow(call: Call, table: Table): Reply {
  refuseDerivedWrite(table.name, "Create");
  return writtenReply(call, table, createFromJson(call, table, jsonBody(call)), true);
}

export function patchRow(call: Call, key: RowKey): Reply {
  refuseDerivedWrite(key.table.name, "Update");
  const json = jsonBody(call);
  const before = call.headers["if-match"] === undefined ? findRow(call.org, key) : matchedRow(call, key);
  if (before && call.headers["if-none-match"] === "*") throw rowExists();
  const row = upsertRow(call, key, before, json);
  // After a write by alternate key the header repeats the key, so it tells the caller no id.
  return writtenReply(call, key.table, row, !before, key.id ? undefined : call.resource.replace(/[^ -~]+/g, encodeURI));
}

export function upsertRow(
  call: Call,
  key: RowKey,
  before: StoredRow | undefined,
  json: Record<string, unknown>,
): StoredRow {
  const { table } = key;
  const bodyId = readGuid(json[table.primaryId]);
  if (key.id && bodyId && bodyId !== key.id)
    throw invalidArgument("Entity Id must be the same as the value set in the property bag.");
  if (before) return updateFromJson(call, table, before, json, [...key.values.keys()]);
  const { [table.primaryId]: _, ...withoutId } = json;
  return createFromJson(call, table, key.id ? withoutId : json, keyChanges(call.org, key));
}

export function removeRow(call: Call, key: RowKey): Reply {
  refuseDerivedWrite(key.table.name, "Delete");
  deleteRow(call.org, key.table, matchedRow(call, key).id);
  return emptyReply();
}

/** The row, if it exists and is the version that `If-Match` asks for. */
export function matchedRow(call: Call, key: RowKey): StoredRow {
  const row = requireRow(call.org, key);
  const expected = call.headers["if-match"] ?? "*";
  if (expected === "*" || expected === etagOf(row)) return row;
  throw new ServiceError(
    412,
    "0x80060882",
    "The version of the existing record doesn't match the RowVersion property provided.",
  );
}

function partitionedUrl({ root }: Call, table: Table, row: StoredRow): string | undefined {
  const partition = table.isElastic && row.values.get("partitionid");
  if (typeof partition !== "string") return undefined;
  const literal = encodeURIComponent(`'${partition.replaceAll("'", "''")}'`);
  return `${root}/${table.entitySet}(${table.primaryId}=${row.id},partitionid=${literal})`;
}

export function writtenReply(call: Call, table: Table, { id }: StoredRow, isNew: boolean, keyedUrl?: string): Reply {
  const rowUrl = `${call.root}/${table.entitySet}(${id})`;
  const row = call.org.store.get(table.name, id);
  if (!call.prefer.representation || !row) {
    const url = keyedUrl ?? (row && partitionedUrl(call, table, row)) ?? rowUrl;
    return { ...emptyReply(204, { Location: url, "OData-EntityId": url }), rowUrl };
  }
  const options = new Map(call.query);
  if (call.method === "PATCH") options.delete("$expand");
  const json = renderEntity(call, compileQuery(call.org, table, options), row);
  return {
    ...jsonReply(json, isNew ? 201 : 200, { "Preference-Applied": "return=representation", ETag: etagOf(row) }),
    rowUrl,
  };
}
