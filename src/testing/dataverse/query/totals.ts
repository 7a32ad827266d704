import type { Value } from "../store/values.js";
import { type Comparable, comparable, compare, kindOf } from "./comparison.js";
import type { Field } from "./field.js";
import { SortedList } from "./sorted-list.js";

export type Method = "group" | "count" | "countcolumn" | "sum" | "avg" | "min" | "max";

/** A column of an aggregate query's result. */
export interface Measure {
  readonly alias: string;
  readonly field: Field;
  readonly method: Method;
  readonly distinct?: boolean;
}

/** What a measure makes of a group's values, at a cost that does not grow with the group when one comes or goes. */
export interface Total {
  change(value: Value, by: 1 | -1): void;
  read(): Value | undefined;
}

/** The platform keeps at most ten decimals. */
const UNITS_IN_ONE = 1e10;

/** Undefined for the measures that need no more than the group's size, or its first row. */
export function totalOf(measure: Measure): Total | undefined {
  const { method, distinct } = measure;
  if (method === "countcolumn") return distinct ? countDistinct() : count();
  if (method === "min" || method === "max") return extreme(measure);
  return method === "sum" || method === "avg" ? sum(measure) : undefined;
}

function count(): Total {
  let size = 0;
  return { change: (_, by) => (size += by), read: () => size };
}

function countDistinct(): Total {
  const counts = new Map<Comparable, number>();
  return {
    change(value, by) {
      const key = comparable(value);
      const times = (counts.get(key) ?? 0) + by;
      if (times > 0) counts.set(key, times);
      else counts.delete(key);
    },
    read: () => counts.size,
  };
}

function extreme({ field, method }: Measure): Total {
  const [kind, sign] = [kindOf(field.column), method === "min" ? 1 : -1];
  // Of two spellings that compare equal, the one that goes must be the one that is removed.
  const bySpelling = (left: Value, right: Value): number =>
    typeof left === "string" && typeof right === "string" ? compare("text", left, right) : 0;
  const values = new SortedList<Value>(
    [],
    (left, right) => sign * compare(kind, comparable(left), comparable(right)) || bySpelling(left, right),
  );
  return {
    change: (value, by) => (by > 0 ? values.add(value) : values.remove(value)),
    read: () => values.slice(0, 1)[0],
  };
}

/** In whole units, since the platform adds decimals exactly, and so that a value that goes leaves no trace. */
function sum({ field, method }: Measure): Total {
  let [units, size] = [0n, 0];
  return {
    change(value, by) {
      const amount = by * Number(value);
      units += BigInt(Math.trunc(amount)) * BigInt(UNITS_IN_ONE) + BigInt(((amount % 1) * UNITS_IN_ONE).toFixed());
      size += by;
    },
    read() {
      if (size === 0) return undefined;
      const total = Number((Number(units) / UNITS_IN_ONE).toPrecision(15));
      if (method === "sum") return total;
      return ["integer", "bigint"].includes(field.column.type) ? Math.trunc(total / size) : total / size;
    },
  };
}
