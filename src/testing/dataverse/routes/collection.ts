import { badRequest, notSimulated } from "../errors.js";
import { runFetch } from "../fetch-xml/run-fetch.js";
import type { Call } from "../http/call.js";
import { addPreferenceApplied, contentReply, jsonReply, type Reply } from "../http/build-reply.js";
import { MAX_PAGE_SIZE } from "../limits.js";
import { checkFilled } from "../metadata/derived-tables.js";
import type { CollectionNavigation } from "../metadata/navigation.js";
import type { Table } from "../metadata/table.js";
import { applyRows } from "../odata/apply.js";
import { allowOnly } from "../odata/options.js";
import { compileQuery, type Query } from "../odata/query.js";
import { contextOf, linkTo, renderRows } from "../odata/render-row.js";
import { collectionAnnotations } from "../odata/render-value.js";
import { candidates } from "../query/candidates.js";
import { readPage, type RowQuery } from "../query/live-result.js";
import { readSkipToken, writeSkipToken } from "../query/paging.js";
import { isRelated, relatedRows } from "../store/related-rows.js";
import type { StoredRow } from "../store/values.js";

/** A table, or those of its rows that are related to one row. */
export interface Collection {
  readonly table: Table;
  readonly owner?: { readonly row: StoredRow; readonly navigation: CollectionNavigation };
}

export function readCollection(call: Call, collection: Collection, asReferences = false): Reply {
  const { org, query: options, prefer } = call;
  const { table, owner } = collection;
  checkFilled(org, table.name);
  if (options.has("savedQuery") || options.has("userQuery")) throw notSimulated("saved queries");
  const fetchXml = options.get("fetchXml");
  if (fetchXml !== undefined) {
    if (owner) throw notSimulated("FetchXML on a navigation property");
    allowOnly(options, ["$count"]);
    return jsonReply(runFetch(call, table, fetchXml));
  }
  if (options.has("$apply")) {
    const value = applyRows(
      call,
      table,
      owner ? relatedRows(org, owner.row, owner.navigation) : org.store.all(table.name),
    );
    return jsonReply({ "@odata.context": `${call.root}/$metadata#${table.entitySet}`, value });
  }

  allowOnly(options, ["$select", "$filter", "$orderby", "$top", "$count", "$expand", "$skiptoken"]);
  const [query, sharedReads] = org.store.watch(() => compileQuery(org, table, options));
  const token = options.get("$skiptoken");
  const cookie = token === undefined ? undefined : readSkipToken(token, query.order);
  const identity = JSON.stringify([call.resource, [...options].filter(([name]) => name !== "$skiptoken")]);
  const top = prefer.pageSize === undefined ? query.top : undefined;
  if ((top ?? 0) > MAX_PAGE_SIZE)
    throw badRequest(`Invalid value for $top: expected a value between 0 and ${MAX_PAGE_SIZE}.`);
  const { rows, total, hasMore } = readPage(org, toRowQuery(call, collection, query, sharedReads), {
    identity,
    isFirst: !cookie,
    start: cookie?.last ?? 0,
    size: top ?? prefer.pageSize ?? MAX_PAGE_SIZE,
    goesOn: top === undefined,
  });
  const count = wantsCount(call) ? total : undefined;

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
  checkFilled(call.org, collection.table.name);
  const query = toRowQuery(call, collection, compileQuery(call.org, collection.table, call.query), []);
  const { length } = query.candidates().flatMap(query.scopesOf);
  return contentReply("text/plain", String(Math.min(length, MAX_PAGE_SIZE)));
}

function toRowQuery({ org }: Call, { table, owner }: Collection, { filter, order }: Query, reads: string[]): RowQuery {
  const isMember = (row: StoredRow): boolean => !owner || isRelated(org, owner.row.id, owner.navigation, row);
  const linkedBy = (written: string, id: string): string | undefined => {
    if (owner?.navigation.kind !== "many" || written !== owner.navigation.intersect) return undefined;
    return org.store.get(written, id)?.values.get(owner.navigation.targetColumn) as string | undefined;
  };
  return {
    table: table.name,
    keys: order,
    sharedReads: reads,
    linkedBy,
    candidates: () =>
      owner ? relatedRows(org, owner.row, owner.navigation) : candidates(org, table, filter?.required ?? []),
    scopesOf: (row) => (isMember(row) && (filter?.matches([row]) ?? true) ? [[row]] : []),
  };
}

function wantsCount({ query }: Call): boolean {
  const count = query.get("$count") ?? "false";
  if (count !== "true" && count !== "false") throw badRequest(`'${count}' is not a valid count option.`);
  return count === "true";
}
