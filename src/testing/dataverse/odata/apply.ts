import { badRequest, notSimulated } from "../errors.js";
import type { Call } from "../http/call.js";
import type { Table } from "../metadata/table.js";
import { aggregate, resultField } from "../query/aggregate.js";
import { combine, type Predicate } from "../query/field.js";
import { sortKey, sortScopes } from "../query/order.js";
import type { Measure, Method } from "../query/totals.js";
import type { StoredRow } from "../store/values.js";
import { parseAll, parseExpression, parseOrderBy } from "./expression.js";
import { compileFilter, resolveField } from "./filter.js";
import { allowOnly, readTop } from "./options.js";
import { type Json, renderValue } from "./render-value.js";
import type { Tokens } from "./tokens.js";

const METHODS = new Map<string, Method>([
  ["sum", "sum"],
  ["average", "avg"],
  ["min", "min"],
  ["max", "max"],
  ["countdistinct", "countcolumn"],
]);

/** The rows of a query with `$apply`: any number of `filter` steps, then one `groupby` or `aggregate`. */
export function applyRows(call: Call, table: Table, rows: readonly StoredRow[]): Json[] {
  const { org, query } = call;
  allowOnly(query, ["$apply", "$filter", "$orderby", "$top"]);
  const filters: Predicate[] = [];
  const measures = parseAll(query.get("$apply") ?? "", query, (parser, tokens) => {
    while (tokens.skip("filter")) {
      filters.push(
        compileFilter(
          org,
          table,
          within(tokens, () => parser.expression()),
        ).matches,
      );
      if (!tokens.skip("/")) throw notSimulated("$apply without groupby or aggregate");
    }
    return readGrouping(call, table, tokens);
  });
  const filter = query.get("$filter");
  if (filter !== undefined) filters.push(compileFilter(org, table, parseExpression(filter, query)).matches);

  const orderBy = query.get("$orderby");
  const order = (orderBy === undefined ? [] : parseOrderBy(orderBy, query)).map(({ value, descending }) => {
    const group = measures.find(
      ({ alias, method }) => method === "group" && value.kind === "path" && alias === value.path.join(),
    );
    if (!group)
      throw badRequest(
        "The query node SingleValueOpenPropertyAccess is not supported: only grouped properties can be ordered by.",
      );
    return sortKey(org, resultField(group), descending);
  });
  const results = sortScopes(order, aggregate(rows.map((row) => [row]).filter(combine("and", filters)), measures));
  const fields = measures.map((measure) => [measure.alias, resultField(measure)] as const);
  return results.slice(0, readTop(query)).map((scope) => {
    const json: Json = {};
    for (const [alias, field] of fields) {
      if (field.read(scope) !== undefined) renderValue(call, json, field, field.read(scope), alias);
    }
    return json;
  });
}

function readGrouping(call: Call, table: Table, tokens: Tokens): Measure[] {
  if (!tokens.skip("groupby")) return readAggregate(call, table, tokens);
  return within(tokens, () => {
    const groups = within(tokens, () => tokens.list(() => readPath(tokens))).map((path): Measure => {
      const field = resolveField(call.org, table, path);
      if (field.column.type === "datetime") throw badRequest("groupby is not supported on a date and time property.");
      const alias = path.length > 1 ? `${field.table.name}_${field.column.name}` : field.column.property;
      return { alias, field, method: "group" };
    });
    return tokens.skip(",") ? [...groups, ...readAggregate(call, table, tokens)] : groups;
  });
}

function readAggregate({ org }: Call, table: Table, tokens: Tokens): Measure[] {
  tokens.expect("aggregate");
  const readMeasure = (): Measure => {
    const isCount = tokens.skip("$count");
    const field = resolveField(org, table, isCount ? [table.primaryId] : readPath(tokens));
    if (!isCount) tokens.expect("with");
    const method = isCount ? "count" : METHODS.get(tokens.take("name").text);
    if (!method) throw tokens.error();
    tokens.expect("as");
    return { alias: tokens.take("name").text, field, method, distinct: true };
  };
  return within(tokens, () => tokens.list(readMeasure));
}

function readPath(tokens: Tokens): string[] {
  const path = [tokens.take("name").text];
  while (tokens.skip("/")) path.push(tokens.take("name").text);
  return path;
}

function within<Result>(tokens: Tokens, read: () => Result): Result {
  tokens.expect("(");
  const result = read();
  tokens.expect(")");
  return result;
}
