import type { Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { readBracedGuid, type StoredRow } from "../store/values.js";
import { kindOf } from "./comparison.js";
import type { Condition } from "./condition.js";

/** The rows worth testing. `required` holds conditions that every result meets; an equality there saves the scan. */
export function candidates({ store }: Organisation, table: Table, required: readonly Condition[]): StoredRow[] {
  for (const { field, operator, operands, negated } of required) {
    const { column } = field;
    const [operand = ""] = operands;
    if (operator !== "eq" || negated || (column.type !== "text" && kindOf(column) !== "guid")) continue;
    return store.where(table.name, [column.name], [column.type === "text" ? operand : readBracedGuid(operand.trim())]);
  }
  return store.all(table.name);
}
