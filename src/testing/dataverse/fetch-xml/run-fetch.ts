import { flag, select, type XmlElement } from "../../../solution/door.js";
import { badRequest, invalidArgument } from "../errors.js";
import type { Call } from "../http/call.js";
import { MAX_PAGE_SIZE, MAX_QUICK_FIND_ROWS, MAX_ROWS_WITHOUT_COOKIE } from "../limits.js";
import type { Table } from "../metadata/table.js";
import { collectionAnnotations, etagOf, type Json, renderValue } from "../odata/render-value.js";
import type { Organisation } from "../organisation.js";
import { groupBy, resultField } from "../query/aggregate.js";
import type { Scope } from "../query/field.js";
import { type SortKey, sortKey, sortScopes, withPrimaryKey } from "../query/order.js";
import { readPage, type RowQuery } from "../query/live-result.js";
import { readCookie, writePagingAnnotation } from "../query/paging.js";
import { type Output, readMeasures, readOutputs } from "./outputs.js";
import { invalidFetch, readFetch, required, wholeNumber } from "./read-fetch.js";
import { Sources } from "./sources.js";

interface Plan {
  readonly outputs: readonly Output[];
  /** The order, if a paging cookie can describe it. */
  readonly cookieKeys: readonly SortKey[] | undefined;
  readonly hasEtags: boolean;
  readonly query: RowQuery;
}

const OLDEST_FIRST: SortKey = { name: "sequence", kind: "number", descending: false, read: ([row]) => row?.sequence };

/** The body of the reply to a FetchXML query. */
export function runFetch(call: Call, table: Table, xml: string): Json {
  const { org } = call;
  const { fetch, entity } = readFetch(xml);
  const [sources, sharedReads] = org.store.watch(() => new Sources(org, entity));
  if (sources.root.table.name !== table.name) {
    throw badRequest(
      `The entity '${sources.root.table.name}' in the FetchXML does not match the entity set '${table.entitySet}'.`,
    );
  }
  const plan = flag(fetch, "aggregate", false)
    ? planAggregate(org, sources, sharedReads)
    : planRows(org, sources, fetch, sharedReads);
  const { top, size, page } = readPaging(fetch);
  const cookieText = fetch.attributes["paging-cookie"];
  const cookie = cookieText && plan.cookieKeys ? readCookie(cookieText, plan.cookieKeys) : undefined;
  // A cookie from any page but the one before is ignored.
  const continues = cookie?.page === page - 1;
  if (!continues && page * size > MAX_ROWS_WITHOUT_COOKIE) {
    throw invalidArgument("Paging cookie is required when trying to retrieve a set of records on any high pages.");
  }
  const identity = JSON.stringify([
    entity,
    ["aggregate", "distinct", "useraworderby"].map((name) => fetch.attributes[name]),
  ]);
  const start = continues ? cookie.last : (page - 1) * size;
  const request = { identity, isFirst: page === 1, start, size, goesOn: top === undefined };
  const { rows, total, hasMore } = readPage(org, plan.query, request);
  if (sources.isQuickFind && total > MAX_QUICK_FIND_ROWS) {
    throw badRequest("The number of records for this search exceeds the quick find limit.", "0x8004E024");
  }
  const count = flag(fetch, "returntotalrecordcount", false) || call.query.get("$count") === "true" ? total : undefined;
  const selected = plan.outputs.flatMap(({ field, alias }) => (alias ? [] : field.column.property));
  return {
    "@odata.context": `${call.root}/$metadata#${table.entitySet}${selected.length > 0 ? `(${selected.join()})` : ""}`,
    ...(count !== undefined && { "@odata.count": Math.min(count, MAX_PAGE_SIZE) }),
    ...collectionAnnotations(call, {
      totalrecordcount: Math.min(count ?? -1, MAX_PAGE_SIZE),
      totalrecordcountlimitexceeded: (count ?? 0) > MAX_PAGE_SIZE,
      ...(hasMore && { fetchxmlpagingcookie: writePagingAnnotation(page, plan.cookieKeys, rows), morerecords: true }),
    }),
    value: rows.map((scope) => renderScope(call, plan, scope)),
  };
}

function readPaging(fetch: XmlElement): { top: number | undefined; size: number; page: number } {
  const [top, count, page] = ["top", "count", "page"].map((name) => wholeNumber(fetch, name));
  if (top !== undefined && (count ?? page) !== undefined)
    throw invalidArgument("The top attribute can't be specified with paging attribute page or count.");
  const size = top ?? count ?? MAX_PAGE_SIZE;
  if (size > MAX_PAGE_SIZE) throw invalidArgument(`Expected a value between 0 and ${MAX_PAGE_SIZE} for top or count.`);
  return { top, size, page: page ?? 1 };
}

function planRows(org: Organisation, sources: Sources, fetch: XmlElement, sharedReads: string[]): Plan {
  const isDistinct = flag(fetch, "distinct", false);
  const byLabel = !flag(fetch, "useraworderby", false);
  const outputs = readOutputs(org, sources, isDistinct);
  const orders = sources.all.flatMap((own) =>
    select(own.element, "order").map((order) => {
      if (order.attributes.alias) throw invalidFetch("An <order> takes an alias only in an aggregate query.");
      const source = sources.named(order.attributes.entityname, own);
      const field = sources.field(source, required(order, "attribute"));
      const key = sortKey(org, field, flag(order, "descending", false), byLabel);
      return source.alias ? { ...key, name: `${source.alias}.${key.name}` } : key;
    }),
  );
  const { table } = sources.root;
  const keys = withPrimaryKey(table, orders);
  const hasId = outputs.some(({ field, alias }) => !alias && field.column.name === table.primaryId);
  const fields = outputs.map(({ field }) => field);
  const distinct = (scopes: Scope[]): Scope[] => groupBy(sortScopes(keys, scopes), fields).map(([first = []]) => first);
  const query = rowQuery(sources, keys, sharedReads);
  const measures = fields.map((field) => ({ alias: "", field, method: "group" as const }));
  // With the id among them, only the results of one row can be alike.
  const withoutRepeats: Partial<RowQuery> = hasId
    ? { scopesOf: (row) => distinct(sources.scopesOf(row)) }
    : { grouping: { measures, isAggregate: false, keys: [] } };
  const hasCookie = hasId && !keys.some(({ name }) => name.includes("."));
  return {
    outputs,
    cookieKeys: hasCookie ? keys : undefined,
    hasEtags: !isDistinct,
    query: isDistinct ? { ...query, ...withoutRepeats } : query,
  };
}

function planAggregate(org: Organisation, sources: Sources, sharedReads: string[]): Plan {
  const measures = readMeasures(org, sources);
  const outputs = measures.map((measure) => ({ field: resultField(measure), alias: measure.alias }));
  const orders = sources.all
    .flatMap(({ element }) => select(element, "order"))
    .map((order) => {
      const measure = measures.find(({ alias }) => alias === required(order, "alias"));
      if (!measure) throw invalidFetch(`No attribute has the alias '${order.attributes.alias}'.`);
      return { measure, descending: flag(order, "descending", false) };
    });
  const keys = orders.map(({ measure, descending }) => sortKey(org, resultField(measure), descending, true));
  // A lookup sorts by the name of its row. Each row reads that too, so that a new name moves its group.
  const names = orders.flatMap(({ measure: { field, method } }) =>
    method === "group" && field.column.type === "lookup" ? sortKey(org, field, false) : [],
  );
  const query = rowQuery(sources, [OLDEST_FIRST, ...names], sharedReads);
  const grouping = { measures, isAggregate: true, keys };
  return { outputs, cookieKeys: undefined, hasEtags: false, query: { ...query, grouping } };
}

function rowQuery(sources: Sources, keys: readonly SortKey[], sharedReads: string[]): RowQuery {
  return {
    table: sources.root.table.name,
    keys,
    sharedReads,
    candidates: () => sources.candidates(),
    scopesOf: (row) => sources.scopesOf(row),
  };
}

function renderScope(call: Call, { outputs, hasEtags }: Plan, scope: Scope): Json {
  const json: Json = hasEtags && scope[0] ? { "@odata.etag": etagOf(scope[0]) } : {};
  for (const { field, alias } of outputs) {
    const value = field.read(scope);
    if (value !== undefined) renderValue(call, json, field, value, alias);
  }
  return json;
}
