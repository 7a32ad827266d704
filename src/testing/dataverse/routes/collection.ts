import { badRequest, notSimulated } from "../errors.js";
import { runFetch } from "../fetch-xml/run-fetch.js";
import type { Call } from "../http/call.js";
import { addPreferenceApplied, contentReply, jsonReply, type Reply } from "../http/build-reply.js";
import { MAX_PAGE_SIZE } from "../limits.js";
import type { Table } from "../metadata/table.js";
import { applyRows } from "../odata/apply.js";
import { allowOnly } from "../odata/options.js";
import { compileQuery, type Query, runQuery } from "../odata/query.js";
import { contextOf, linkTo, renderRows } from "../odata/render-row.js";
import { collectionAnnotations } from "../odata/render-value.js";
import { candidates } from "../query/candidates.js";
import type { Scope } from "../query/field.js";
import { indexAfter, readSkipToken, resultOf, writeSkipToken } from "../query/paging.js";
import type { StoredRow } from "../store/values.js";

/** A table, or those of its rows that are related to one row. */
export interface Collection {
  readonly table: Table;
  readonly related?: () => StoredRow[];
}

export function readCollection(call: Call, collection: Collection, asReferences = false): Reply {
  const { org, query: options, prefer } = call;
  const { table, related } = collection;
  if (options.has("savedQuery") || options.has("userQuery")) throw notSimulated("saved queries");
  const fetchXml = options.get("fetchXml");
  if (fetchXml !== undefined) {
    if (related) throw notSimulated("FetchXML on a navigation property");
    allowOnly(options, ["$count"]);
    return jsonReply(runFetch(call, table, fetchXml));
  }
  if (options.has("$apply")) {
    const value = applyRows(call, table, related?.() ?? org.store.all(table.name));
    return jsonReply({ "@odata.context": `${call.root}/$metadata#${table.entitySet}`, value });
  }

  allowOnly(options, ["$select", "$filter", "$orderby", "$top", "$count", "$expand", "$skiptoken"]);
  const query = compileQuery(org, table, options);
  const token = options.get("$skiptoken");
  const cookie = token === undefined ? undefined : readSkipToken(token, query.order);
  const identity = JSON.stringify([call.resource, [...options].filter(([name]) => name !== "$skiptoken")]);
  const all = resultOf(org, identity, !cookie, () => matchingRows(call, collection, query));
  const top = prefer.pageSize === undefined ? query.top : undefined;
  if ((top ?? 0) > MAX_PAGE_SIZE)
    throw badRequest(`Invalid value for $top: expected a value between 0 and ${MAX_PAGE_SIZE}.`);
  const start = cookie ? indexAfter(query.order, all, cookie) : 0;
  const rows = all.slice(start, start + (top ?? prefer.pageSize ?? MAX_PAGE_SIZE));
  const hasMore = top === undefined && start + rows.length < all.length;
  const count = wantsCount(call) ? all.length : undefined;

  const reply = jsonReply({
    "@odata.context": asReferences ? `${call.root}/$metadata#Collection($ref)` : contextOf(call, query),
    ...(count !== undefined && { "@odata.count": Math.min(count, MAX_PAGE_SIZE) }),
    ...collectionAnnotations(call, {
      totalrecordcount: Math.min(count ?? -1, MAX_PAGE_SIZE),
      totalrecordcountlimitexceeded: (count ?? 0) > MAX_PAGE_SIZE,
    }),
    value: asReferences
      ? rows.map(([row]) => ({ "@odata.id": `${call.root}/${table.entitySet}(${row?.id})` }))
      : renderRows(call, query, rows),
    ...(hasMore && {
      "@odata.nextLink": linkTo(call.resource, options, writeSkipToken((cookie?.page ?? 0) + 1, query.order, rows)),
    }),
  });
  if (prefer.pageSize) addPreferenceApplied(reply, `odata.maxpagesize=${prefer.pageSize}`);
  return reply;
}

export function countCollection(call: Call, collection: Collection): Reply {
  allowOnly(call.query, ["$filter"]);
  const { length } = matchingRows(call, collection, compileQuery(call.org, collection.table, call.query));
  return contentReply("text/plain", String(Math.min(length, MAX_PAGE_SIZE)));
}

function matchingRows({ org }: Call, { table, related }: Collection, query: Query): Scope[] {
  return runQuery(query, related?.() ?? candidates(org, table, query.filter?.required ?? []));
}

function wantsCount({ query }: Call): boolean {
  const count = query.get("$count") ?? "false";
  if (count !== "true" && count !== "false") throw badRequest(`'${count}' is not a valid count option.`);
  return count === "true";
}
