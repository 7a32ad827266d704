import { toGuid } from "../../odata/guid.js";
import type { Lookup } from "../../odata/lookup.js";
import { isObject } from "../../odata/objects.js";
import type { TableSchema } from "../../schema/table.js";
import { ANNOTATIONS } from "../read/paging.js";
import { planPartyUpdate, type PartyUpdate } from "./party-update.js";
import { planRead } from "../read/plan-read.js";
import { createdId, readJson, type Reply } from "../transport/http-reply.js";
import type { Scope } from "../metadata/resolver.js";
import { findRow, keyPath, referenceTo, requireRow, rowPath } from "../row-path.js";
import { JSON_BODY } from "../transport/transport.js";
import type { Row, RowOperation } from "../untyped-client.js";
import { withoutUnchanged } from "./unchanged-columns.js";
import { readData, writeRow } from "./write-row.js";

/** A write, ready to be sent alone or in a batch. */
export interface WritePlan {
  readonly method: string;
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly body?: string;
  /** Makes the call's result from a successful reply. */
  readonly finish: (reply: Reply) => Lookup | Row | undefined;
  readonly verify?: PartyUpdate["verify"];
}

export function planWrite(scope: Scope, operation: RowOperation, select?: readonly string[]): WritePlan {
  const table = scope.table(operation.table);
  const { type } = operation;
  if (type === "create") return planSave(scope, table, undefined, operation.data, undefined, select);

  // An etag that was meant to be there must not quietly turn into an overwrite.
  const { etag = type === "update" ? "*" : undefined } = operation;
  if (etag !== undefined && !/^[!-~]+$/.test(etag || "")) throw new Error(`${JSON.stringify(etag)} is not an etag`);
  if (type === "delete") {
    const headers: Record<string, string> = etag ? { "If-Match": etag } : {};
    return { method: "DELETE", path: rowPath(scope, table.name, operation.id), headers, finish: () => undefined };
  }
  if (type !== "update" && type !== "upsert") throw new Error(`${JSON.stringify(type)} is not a type of operation`);

  let id: unknown = operation.id;
  let data = readData(table, operation.data);
  if (isObject(id)) {
    const key = readData(table, id);
    id = key;
    const changesKey = Object.keys(key).some((name) => data[name] !== undefined && data[name] !== key[name]);
    if (keyPath(table, key) && !changesKey) {
      data = Object.fromEntries(Object.entries(data).filter(([name]) => !(name in key)));
    } else {
      // Through a key in the URL, the service would ignore a new value for one of the key's columns.
      id = etag ? requireRow(scope, table, key) : findRow(scope, table, key)?.[table.id];
      const given = Object.entries(data).filter(([, value]) => value !== undefined);
      // If the row is deleted before an upsert runs, the one that it makes must have the key too.
      if (!etag) data = { ...key, ...Object.fromEntries(given) };
      if (!id) return planSave(scope, table, undefined, data, undefined, select);
    }
  } else {
    id = referenceTo(scope, id, table.name) ?? toGuid(id, table.name);
  }
  const parties = planPartyUpdate(scope, table, id, withoutUnchanged(scope, table, id, data));
  const version = etag && etag !== "*" ? etag : (parties.etag ?? etag);
  return { ...planSave(scope, table, id, parties.data, version, select), verify: parties.verify };
}

/** Without an id, a create. */
function planSave(
  scope: Scope,
  table: TableSchema,
  id: unknown,
  data: object,
  etag: string | undefined,
  select: readonly string[] | undefined,
): WritePlan {
  const entityType = table.name;
  // After a write by key the reply's header repeats the key, so the id has to be asked for.
  const returned = (select || isObject(id)) && planRead(scope, table, { select: select ?? [] });
  if (returned && returned.search.includes("$expand")) throw new Error("A write cannot return party lists. Use get");

  let headers: Record<string, string> = etag ? { ...JSON_BODY, "If-Match": etag } : JSON_BODY;
  if (returned) headers = { ...headers, Prefer: `return=representation,${ANNOTATIONS.Prefer}` };
  return {
    method: id ? "PATCH" : "POST",
    path: (id ? rowPath(scope, entityType, id) : table.set) + (returned ? returned.search : ""),
    headers,
    body: JSON.stringify(writeRow(scope, table, data)),
    finish(reply) {
      const wire = returned && readJson(reply, table.id);
      if (wire) return select ? returned.read(wire) : { entityType, id: wire[table.id] as string };
      if (reply.text) readJson(reply);
      return { entityType, id: (id as string | undefined) ?? createdId(reply) };
    },
  };
}
