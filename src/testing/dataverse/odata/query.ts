import { badRequest, notSimulated, tooManyJoins } from "../errors.js";
import { unknownColumn, unknownNavigation } from "../metadata/unknown-names.js";
import { MAX_JOINS } from "../limits.js";
import { checkFilled } from "../metadata/derived-tables.js";
import type { Navigation } from "../metadata/navigation.js";
import type { Column, Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import type { Scope } from "../query/field.js";
import { type SortKey, sortKey, sortScopes, withPrimaryKey } from "../query/order.js";
import type { StoredRow } from "../store/values.js";
import { type Aliases, parseExpression, parseOrderBy } from "./expression.js";
import { compileFilter, type Filter, resolveField } from "./filter.js";
import { allowOnly, type Options, readExpand, readSelect, readTop } from "./options.js";

/** The options of a read or of one expansion, checked against the table before any row is looked at. */
export interface Query {
  readonly table: Table;
  readonly options: Options;
  readonly columns: readonly Column[];
  readonly filter: Filter | undefined;
  readonly order: readonly SortKey[];
  readonly top: number | undefined;
  readonly expansions: readonly { readonly navigation: Navigation; readonly query: Query }[];
}

export function compileQuery(org: Organisation, table: Table, options: Options): Query {
  const query = compileLevel(org, table, options, options, { joins: 0 });
  if (pagesExpansions(query)) checkNested(query);
  return query;
}

export function runQuery({ filter, order }: Query, rows: readonly StoredRow[]): Scope[] {
  const scopes = rows.map((row) => [row]);
  return sortScopes(order, filter ? scopes.filter(filter.matches) : scopes);
}

/** One nested `$expand` changes how every expanded collection of the query behaves. */
export function pagesExpansions({ expansions }: Query): boolean {
  return expansions.some(({ query }) => query.expansions.length > 0);
}

/** The primary key always comes, and an amount brings its currency. */
export function withImpliedColumns(table: Table, selected: readonly Column[]): Column[] {
  const currency = selected.some(({ type }) => type === "money") ? ["transactioncurrencyid"] : [];
  const implied = [...currency, table.primaryId].flatMap((name) => table.columns.get(name) ?? []);
  return [...new Set([...selected, ...implied])];
}

function compileLevel(
  org: Organisation,
  table: Table,
  options: Options,
  aliases: Aliases | undefined,
  count: { joins: number },
): Query {
  const filter = options.get("$filter");
  const orderBy = options.get("$orderby");
  const order = (orderBy === undefined ? [] : parseOrderBy(orderBy, aliases)).map(({ value, descending }) => {
    if (value.kind !== "path") throw badRequest("Only properties are supported in $orderby.");
    const field = resolveField(org, table, value.path);
    return { ...sortKey(org, field, descending), name: [...value.path.slice(0, -1), field.column.name].join(".") };
  });
  const expansions = readExpand(options).map(({ name, options: inner }) => {
    if (/[/*]/.test(name)) throw notSimulated(`$expand=${name}`);
    const navigation = org.catalog.navigations(table).get(name);
    if (!navigation) throw unknownNavigation(table, name);
    if (navigation.kind !== "lookup") checkFilled(org, navigation.target);
    if (++count.joins > MAX_JOINS) throw tooManyJoins();
    allowOnly(inner, ["$select", "$expand", ...(navigation.kind === "lookup" ? [] : ["$filter", "$orderby", "$top"])]);
    return { navigation, query: compileLevel(org, org.catalog.target(navigation), inner, undefined, count) };
  });
  return {
    table,
    options,
    columns: selectedColumns(org, table, readSelect(options)),
    filter: filter === undefined ? undefined : compileFilter(org, table, parseExpression(filter, aliases)),
    order: withPrimaryKey(table, order),
    top: readTop(options),
    expansions,
  };
}

function selectedColumns(org: Organisation, table: Table, names: string[] | undefined): Column[] {
  const selected = names?.flatMap((name) => {
    const column = table.properties.get(name);
    if (column?.canRead === false) {
      throw badRequest(
        `Retrieve can only return columns that are valid for read. Column : ${column.name}. Entity : ${table.name}`,
        "0x80040203",
      );
    }
    // OData lets a navigation property be selected, and that returns nothing.
    if (column || org.catalog.navigations(table).has(name) || (name === "ownerid" && isPrincipal(table)))
      return column ?? [];
    throw unknownColumn(table, name);
  });
  return withImpliedColumns(table, selected ?? [...table.properties.values()]);
}

export function isPrincipal({ name }: Table): boolean {
  return name === "systemuser" || name === "team";
}

function checkNested({ expansions }: Query): void {
  for (const { navigation, query } of expansions) {
    if (navigation.kind === "many") {
      throw badRequest(
        `The navigation property '${navigation.name}' cannot be expanded. Only many-to-one relationships are supported for nested expansion.`,
      );
    }
    if (query.options.has("$top") || query.options.has("$orderby")) {
      throw badRequest(
        "Only $select and $filter clause can be provided while doing $expand on many-to-one relationship or nested one-to-many relationship.",
      );
    }
    checkNested(query);
  }
}
