import { isObject } from "../../odata/objects.js";
import { conditionsOf } from "../../query/conditions-of.js";
import { writeFetchFilter } from "../../query/fetch-filter.js";
import { group, type Filter } from "../../query/filter.js";
import { readWhere } from "../../query/read-where.js";
import { standardTypeCode } from "../../query/type-codes.js";
import type { WhereObject } from "../../query/where.js";
import { columnOf } from "../../schema/names.js";
import { isLookup, type TableSchema } from "../../schema/table.js";
import { describeTable, fetchRows, type Platform } from "../platform-rows.js";
import type { RowSource } from "./row-source.js";

/** Rows through `Xrm.WebApi`, which needs no client and answers offline too. */
export function platformSource(formContext: Xrm.FormContext, table: string): RowSource {
  if (typeof Xrm === "undefined") throw new Error("There is no global Xrm. Pass api, a client from createClient()");
  const platform = Xrm;
  let known: TableSchema | undefined;

  async function describe(columns: readonly string[]): Promise<TableSchema> {
    const lacksOne = (schema: TableSchema): boolean => columns.some((column) => !schema.columns[column]);
    const load = (more: readonly string[]): Promise<TableSchema> =>
      describeTable(platform, table, [...new Set(["statecode", ...columns, ...more])]);
    let schema = known;
    if (!schema || lacksOne(schema)) known = schema = await load(Object.keys(known?.columns ?? {}));
    // The app tells only of the columns that it is asked about. What was meant is likely to be named as on the form.
    if (lacksOne(schema)) schema = await load(formContext.getAttribute().map((attribute) => attribute.getName()));
    for (const column of columns) columnOf(schema, column);
    return schema;
  }

  async function toXml(where: WhereObject): Promise<string> {
    const related = relatedName(where);
    if (related) throw new Error(`${related}: a condition on related rows needs a client. Pass api`);
    const schema = await describe(conditionsOf(where).map(([name]) => name));
    const filter = withoutIn(readWhere(where, { table: schema, findTable: () => schema }));
    return writeWithTypeCodes(platform, filter, schema.id);
  }

  return {
    describe,
    toXml,
    list: async ({ select, where, top }) => fetchRows(platform, await describe([]), select, await toXml(where), top),
  };
}

/** FetchXML takes a table's type code for its name. Writing it once shows which codes the app has to be asked for. */
async function writeWithTypeCodes({ Utility }: Platform, filter: Filter, anyColumn: string): Promise<string> {
  const tables: string[] = [];
  writeFetchFilter(filter, anyColumn, (table) => tables.push(table));
  const codeOf = async (table: string): Promise<number> =>
    standardTypeCode(table) ?? (await Utility.getEntityMetadata(table)).ObjectTypeCode;
  const codes = await Promise.all(tables.map(codeOf));
  return writeFetchFilter(filter, anyColumn, (table) => codes[tables.indexOf(table)] as number);
}

/** The first lookup or relationship through which `where` asks about related rows. */
export function relatedName(where: unknown): string | undefined {
  const isRelated = (operator: string): boolean => /^(where|some|none|every)$/.test(operator);
  return conditionsOf(where).find(([, value]) => isObject(value) && Object.keys(value).some(isRelated))?.[0];
}

/** The offline store has no `in` for text, numbers and dates. A list of ids keeps it, since that can be long. */
function withoutIn(filter: Filter): Filter {
  if ("join" in filter) return { ...filter, parts: filter.parts.map(withoutIn) };
  if (!("operator" in filter) || filter.operator !== "in") return filter;
  if (filter.column === "guid" || isLookup(filter.column)) return filter;
  const tests = filter.values.map((value) => ({ ...filter, operator: "eq", values: [value] }));
  return group(filter.negated ? "and" : "or", tests);
}
