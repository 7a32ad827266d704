import { badRequest, invalidArgument } from "../errors.js";
import { MAX_AGGREGATED_ROWS } from "../limits.js";
import type { Column } from "../metadata/table.js";
import type { StoredRow, Value } from "../store/values.js";
import { comparable, compare, kindOf } from "./comparison.js";
import { type Field, fieldAt, type Scope } from "./field.js";

export type Method = "group" | "count" | "countcolumn" | "sum" | "avg" | "min" | "max";

/** A column of an aggregate query's result. */
export interface Measure {
  readonly alias: string;
  readonly field: Field;
  readonly method: Method;
  readonly distinct?: boolean;
}

/** Each result is a row whose columns are named by alias. */
export function aggregate(scopes: readonly Scope[], measures: readonly Measure[]): Scope[] {
  measures.forEach(check);
  if (scopes.length > MAX_AGGREGATED_ROWS) {
    throw badRequest("AggregateQueryRecordLimit exceeded. Cannot perform this operation.", "0x8004E023");
  }
  const grouped = measures.filter(({ method }) => method === "group").map(({ field }) => field);
  const groups = grouped.length > 0 ? groupBy(scopes, grouped) : [scopes];
  return groups.map((members) => {
    const values = new Map<string, Value>();
    for (const measure of measures) {
      const value = measureOf(measure, members);
      if (value !== undefined) values.set(measure.alias, value);
    }
    return [{ id: "", version: 0, sequence: 0, values } satisfies StoredRow];
  });
}

export function groupBy(scopes: readonly Scope[], fields: readonly Field[]): Scope[][] {
  const groups = new Map<string, Scope[]>();
  for (const scope of scopes) {
    const key = JSON.stringify(
      fields.map((field) => field.read(scope)).map((value) => (value === undefined ? null : comparable(value))),
    );
    if (!groups.get(key)?.push(scope)) groups.set(key, [scope]);
  }
  return [...groups.values()];
}

/** Reads a measure from a result of `aggregate`. */
export function resultField({ alias, field, method }: Measure): Field {
  const column = method.startsWith("count") ? asWholeNumber(field.column) : field.column;
  return { ...fieldAt(0, field.table, { ...column, name: alias }), column };
}

export function asWholeNumber(column: Column): Column {
  return { ...column, type: "integer", options: undefined, precision: undefined, behavior: undefined };
}

function check({ field: { column }, method }: Measure): void {
  const isAmount = kindOf(column) === "number" && column.type !== "choice" && column.type !== "boolean";
  if ((method === "sum" || method === "avg") && !isAmount) {
    throw invalidArgument(
      `Aggregate ${method} is not supported for '${column.name}', of type ${column.attributeType}.`,
    );
  }
}

function measureOf({ field, method, distinct }: Measure, members: readonly Scope[]): Value | undefined {
  if (method === "count") return members.length;
  if (method === "group") return field.read(members[0] ?? []);
  const values = members.map(field.read).filter((value) => value !== undefined);
  if (method === "countcolumn") return distinct ? new Set(values.map(comparable)).size : values.length;
  if (values.length === 0) return undefined;
  if (method === "min" || method === "max") {
    const sign = method === "min" ? 1 : -1;
    const kind = kindOf(field.column);
    return values.reduce((best, value) =>
      sign * compare(kind, comparable(value), comparable(best)) < 0 ? value : best,
    );
  }
  // The platform adds decimals exactly.
  const sum = Number(values.reduce<number>((total, value) => total + Number(value), 0).toPrecision(15));
  if (method === "sum") return sum;
  return ["integer", "bigint"].includes(field.column.type) ? Math.trunc(sum / values.length) : sum / values.length;
}
