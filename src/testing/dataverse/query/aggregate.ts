import { badRequest, invalidArgument } from "../errors.js";
import { MAX_AGGREGATED_ROWS } from "../limits.js";
import type { Column } from "../metadata/table.js";
import type { StoredRow, Value } from "../store/values.js";
import { comparable, kindOf } from "./comparison.js";
import { type Field, fieldAt, type Scope } from "./field.js";
import { type Measure, type Total, totalOf } from "./totals.js";

type Values = readonly (Value | undefined)[];

/** The measures of one group, kept up as its rows come and go. A row is given as its value for each measure. */
export class Summary {
  readonly #totals: (Total | undefined)[];
  #size = 0;

  constructor(private readonly measures: readonly Measure[]) {
    this.#totals = measures.map(totalOf);
  }

  change(values: Values, by: 1 | -1): void {
    this.#size += by;
    values.forEach((value, index) => value !== undefined && this.#totals[index]?.change(value, by));
  }

  /** A row whose columns are named by alias. What it is grouped by is spelt as in `first`. */
  result(first: Values = []): Scope {
    const values = new Map<string, Value>();
    this.measures.forEach(({ alias, method }, index) => {
      const value = method === "count" ? this.#size : method === "group" ? first[index] : this.#totals[index]?.read();
      if (value !== undefined) values.set(alias, value);
    });
    return [{ id: "", version: 0, sequence: 0, values } satisfies StoredRow];
  }
}

/** The results of an aggregate query that is not read in pages. */
export function aggregate(scopes: readonly Scope[], measures: readonly Measure[]): Scope[] {
  measures.forEach(checkMeasure);
  checkAggregated(scopes.length);
  const grouped = measures.filter(({ method }) => method === "group").map(({ field }) => field);
  const groups = grouped.length > 0 ? groupBy(scopes, grouped) : [scopes];
  return groups.map((members) => {
    const summary = new Summary(measures);
    const rows = members.map((scope) => measures.map(({ field }) => field.read(scope)));
    for (const values of rows) summary.change(values, 1);
    return summary.result(rows[0]);
  });
}

export function checkAggregated(rows: number): void {
  if (rows > MAX_AGGREGATED_ROWS) {
    throw badRequest("AggregateQueryRecordLimit exceeded. Cannot perform this operation.", "0x8004E023");
  }
}

export function groupBy(scopes: readonly Scope[], fields: readonly Field[]): Scope[][] {
  const groups = new Map<string, Scope[]>();
  for (const scope of scopes) {
    const key = groupKey(fields.map((field) => field.read(scope)));
    if (!groups.get(key)?.push(scope)) groups.set(key, [scope]);
  }
  return [...groups.values()];
}

/** The same for two lists just when the platform takes their values for equal. */
export function groupKey(values: Values): string {
  return JSON.stringify(values.map((value) => (value === undefined ? null : comparable(value))));
}

/** Reads a measure from a result of an aggregate query. */
export function resultField({ alias, field, method }: Measure): Field {
  const column = method.startsWith("count") ? asWholeNumber(field.column) : field.column;
  return { ...fieldAt(0, field.table, { ...column, name: alias }), column };
}

export function asWholeNumber(column: Column): Column {
  return { ...column, type: "integer", options: undefined, precision: undefined, behavior: undefined };
}

export function checkMeasure({ field: { column }, method }: Measure): void {
  const isAmount = kindOf(column) === "number" && column.type !== "choice" && column.type !== "boolean";
  if ((method === "sum" || method === "avg") && !isAmount) {
    throw invalidArgument(
      `Aggregate ${method} is not supported for '${column.name}', of type ${column.attributeType}.`,
    );
  }
}
