import { flag, select, type XmlElement } from "../../../solution/door.js";
import { invalidArgument, notSimulated } from "../errors.js";
import type { Column, Table } from "../metadata/table.js";
import { withImpliedColumns } from "../odata/query.js";
import type { Organisation } from "../organisation.js";
import { asWholeNumber, checkMeasure } from "../query/aggregate.js";
import { type Field, fieldAt, type Scope } from "../query/field.js";
import { hierarchyOf } from "../query/hierarchy.js";
import type { Measure, Method } from "../query/totals.js";
import { wallClockOf } from "../store/dates.js";
import { invalidFetch, required } from "./read-fetch.js";
import { ALIAS, type Source, type Sources } from "./sources.js";

/** A column of the result. Without an alias it goes by its Web API name. */
export interface Output {
  readonly field: Field;
  readonly alias: string | undefined;
}

const METHODS = ["count", "countcolumn", "sum", "avg", "min", "max"];
const DATE_PARTS = new Map<string, (date: Date) => number>([
  ["year", (date) => date.getUTCFullYear()],
  ["quarter", (date) => Math.floor(date.getUTCMonth() / 3) + 1],
  ["month", (date) => date.getUTCMonth() + 1],
  ["day", (date) => date.getUTCDate()],
]);

export function readOutputs(org: Organisation, sources: Sources, isDistinct: boolean): Output[] {
  const outputs = sources.all.filter(({ isJoined }) => isJoined).flatMap((source) => outputsOf(org, sources, source));
  const { table, element } = sources.root;
  const asksForNothing = outputs.length === 0 && select(element, "no-attrs").length === 0;
  const own = asksForNothing
    ? readableColumns(table)
    : outputs.filter(({ alias }) => !alias).map(({ field }) => field.column);
  const columns = isDistinct ? own : withImpliedColumns(table, own);
  const added = asksForNothing ? columns : columns.filter((column) => !own.includes(column));
  checkAliases(outputs.flatMap(({ alias }) => (alias && !alias.includes(".") ? alias : [])));
  return [...outputs, ...added.map((column) => ({ field: fieldAt(0, table, column), alias: undefined }))];
}

function readableColumns(table: Table): Column[] {
  return [...table.properties.values()].filter(({ canRead }) => canRead);
}

function outputsOf(org: Organisation, sources: Sources, source: Source): Output[] {
  const output = (name: string, alias?: string): Output => {
    const field = sources.field(source, name);
    if (alias !== undefined || source.alias === undefined) return { field, alias };
    // This kind of link names its columns by schema name, with no prefix.
    const schemaName = String(field.column.definition.SchemaName ?? name);
    return { field, alias: source.type === "matchfirstrowusingcrossapply" ? schemaName : `${source.alias}.${name}` };
  };
  const listed = select(source.element, "attribute").map((attribute): Output => {
    const { aggregate, dategrouping, rowaggregate, alias } = attribute.attributes;
    if (aggregate || dategrouping || flag(attribute, "groupby", false)) {
      throw invalidFetch("aggregate, groupby and dategrouping need aggregate='true' on <fetch>.");
    }
    if (flag(attribute, "distinct", false)) throw notSimulated("distinct on an <attribute> that is not aggregated");
    const plain = output(required(attribute, "name"), alias);
    return rowaggregate
      ? { field: countChildren(org, plain.field, attribute), alias: required(attribute, "alias") }
      : plain;
  });
  const all = select(source.element, "all-attributes").length > 0 ? readableColumns(source.table) : [];
  return [...all.map(({ name }) => output(name)), ...listed];
}

/** The number of rows directly under this one in its table's hierarchy. */
function countChildren(org: Organisation, field: Field, attribute: XmlElement): Field {
  const { table, column } = field;
  if (attribute.attributes.rowaggregate?.toLowerCase() !== "countchildren" || column.name !== table.primaryId) {
    throw invalidFetch("rowaggregate must be CountChildren, on a table's primary id.");
  }
  const { parent } = hierarchyOf(org, field);
  const read = (scope: Scope): number | undefined => {
    const id = field.read(scope);
    return id === undefined ? undefined : org.store.where(table.name, [parent], [id]).length;
  };
  return { table, column: asWholeNumber(column), read };
}

export function readMeasures(org: Organisation, sources: Sources): Measure[] {
  const measures = sources.all.flatMap((source) => {
    if (select(source.element, "all-attributes").length > 0)
      throw invalidFetch("An aggregate query cannot have <all-attributes>.");
    return select(source.element, "attribute").map((attribute) =>
      readMeasure(org, sources.field(source, required(attribute, "name")), attribute),
    );
  });
  checkAliases(measures.map(({ alias }) => alias));
  measures.forEach(checkMeasure);
  return measures;
}

function readMeasure(org: Organisation, field: Field, attribute: XmlElement): Measure {
  const alias = required(attribute, "alias");
  const { dategrouping, rowaggregate, aggregate } = attribute.attributes;
  const isGroup = flag(attribute, "groupby", false);
  if (rowaggregate) throw notSimulated("rowaggregate in an aggregate query");
  if (isGroup && aggregate) throw invalidFetch("An attribute cannot have both groupby and aggregate.");
  if (dategrouping && !(isGroup && field.column.type === "datetime")) {
    throw invalidFetch("dategrouping needs a date column, and groupby='true'.");
  }
  if (isGroup) return { alias, field: datePart(org, field, attribute), method: "group" };
  const method = required(attribute, "aggregate");
  if (!METHODS.includes(method)) throw invalidFetch(`'${method}' is no aggregate.`);
  const distinct = flag(attribute, "distinct", false);
  if (distinct && /^(count|sum|avg)$/.test(method)) throw notSimulated(`distinct with aggregate="${method}"`);
  return { alias, field, method: method as Method, distinct };
}

function datePart(org: Organisation, field: Field, attribute: XmlElement): Field {
  if (field.column.type !== "datetime") return field;
  const grouping = required(attribute, "dategrouping");
  const part = DATE_PARTS.get(grouping);
  if (!part) throw notSimulated(`dategrouping="${grouping}"`);
  const offset = flag(attribute, "usertimezone", true) ? org.caller.utcOffset : 0;
  return {
    table: field.table,
    column: asWholeNumber(field.column),
    read(scope) {
      const value = field.read(scope);
      return value === undefined ? undefined : part(new Date(wallClockOf(field.column, String(value), offset)));
    },
  };
}

function checkAliases(aliases: string[]): void {
  const wrong = aliases.find((alias, index) => !ALIAS.test(alias) || aliases.indexOf(alias) !== index);
  if (wrong !== undefined) throw invalidArgument(`The alias '${wrong}' is not valid or not unique.`);
}
