import type { Call } from "../http/call.js";
import { MAX_PAGE_SIZE } from "../limits.js";
import type { Scope } from "../query/field.js";
import { writeSkipToken } from "../query/paging.js";
import { relatedRows } from "../store/related-rows.js";
import type { StoredRow } from "../store/values.js";
import type { Options } from "./options.js";
import { isPrincipal, pagesExpansions, type Query, runQuery } from "./query.js";
import { etagOf, type Json, renderValue } from "./render-value.js";

export function contextOf(call: Call, query: Query): string {
  const selection = selectionOf(query);
  return `${call.root}/$metadata#${query.table.entitySet}${selection && `(${selection})`}`;
}

function selectionOf({ options, expansions }: Query): string {
  const expanded = expansions.map(({ navigation, query }) => `${navigation.name}(${selectionOf(query)})`);
  return [options.get("$select") ?? [], expanded].flat().join();
}

export function renderEntity(call: Call, query: Query, row: StoredRow): Json {
  const shown = call.org.assume.rowUrlFillsNestedCollections ? query : withEmptyNestedCollections(query, 0);
  return { "@odata.context": `${contextOf(call, query)}/$entity`, ...renderRow(call, shown, row) };
}

function withEmptyNestedCollections(query: Query, depth: number): Query {
  const expansions = query.expansions.map(({ navigation, query: inner }) => ({
    navigation,
    query:
      depth > 0 && navigation.kind !== "lookup"
        ? { ...inner, filter: { matches: () => false, required: [] } }
        : withEmptyNestedCollections(inner, depth + 1),
  }));
  return { ...query, expansions };
}

export function renderRows(call: Call, query: Query, scopes: readonly Scope[], paged = pagesExpansions(query)): Json[] {
  return scopes.flatMap(([row]) => (row ? [renderRow(call, query, row, paged)] : []));
}

function renderRow(call: Call, query: Query, row: StoredRow, paged = pagesExpansions(query), hasEtag = true): Json {
  const { table } = query;
  const json: Json = hasEtag ? { "@odata.etag": etagOf(row) } : {};
  for (const column of query.columns) {
    renderValue(call, json, { table, column }, column.canRead ? row.values.get(column.name) : undefined);
  }
  if (isPrincipal(table)) json.ownerid = row.id;

  for (const { navigation, query: inner } of query.expansions) {
    const related = relatedRows(call.org, row, navigation);
    if (navigation.kind === "lookup") {
      json[navigation.name] = related[0] ? renderRow(call, inner, related[0], paged, false) : null;
      continue;
    }
    const all = runQuery(inner, related);
    const page = all.slice(0, Math.min((paged ? call.prefer.pageSize : inner.top) ?? Infinity, MAX_PAGE_SIZE));
    json[navigation.name] = renderRows(call, inner, page, paged);
    // Without nesting the link is always there, and it leads to the same rows again.
    if (paged && page.length === all.length) continue;
    const url = `${call.root}/${table.entitySet}(${row.id})/${navigation.name}`;
    const token = paged ? writeSkipToken(1, inner.order, page) : undefined;
    json[`${navigation.name}@odata.nextLink`] = linkTo(url, inner.options, token);
  }
  return json;
}

export function linkTo(url: string, options: Options, skipToken: string | undefined): string {
  const all = skipToken === undefined ? options : new Map(options).set("$skiptoken", skipToken);
  const encode = (text: string): string => encodeURIComponent(text).replace(/%(2C|2F|3D|24|3B)/g, decodeURIComponent);
  const query = [...all].map(([name, value]) => `${name}=${encode(value)}`).join("&");
  return query ? `${url}?${query}` : url;
}
