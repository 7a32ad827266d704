import type { Column } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { wallClockOf } from "../store/dates.js";
import { nameOf } from "../store/related-rows.js";
import { isReference, type Value } from "../store/values.js";

const DEFAULT_PRECISION = 2;
const numberFormats = new Map<number, Intl.NumberFormat>();

/** A value as a user with United States settings sees it. Undefined for the types that have no such text. */
export function formattedValue(org: Organisation, column: Column, value: Value): string | undefined {
  const label = (choice: unknown): string | undefined =>
    column.options?.find((option) => option.value === choice)?.label;
  switch (column.type) {
    case "lookup":
      return isReference(value) ? nameOf(org, value) : undefined;
    case "boolean":
      return label(Number(value)) ?? (value ? "Yes" : "No");
    case "choice":
      return label(value);
    case "choices":
      return column.options && (value as readonly number[]).map(label).join("; ");
    case "integer":
    case "bigint":
      return formatNumber(Number(value), 0);
    case "decimal":
    case "double":
      return formatNumber(Number(value), column.precision);
    case "money": {
      const amount = `$${formatNumber(Math.abs(Number(value)), column.precision)}`;
      return Number(value) < 0 ? `(${amount})` : amount;
    }
    case "datetime":
      return formatDate(column, new Date(wallClockOf(column, String(value), org.caller.utcOffset)));
    case "entityname":
      return org.catalog.find(String(value))?.label;
    default:
      return undefined;
  }
}

function formatNumber(value: number, digits = DEFAULT_PRECISION): string {
  let format = numberFormats.get(digits);
  if (!format) {
    format = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
    numberFormats.set(digits, format);
  }
  return format.format(value);
}

function formatDate(column: Column, date: Date): string {
  const day = `${date.getUTCMonth() + 1}/${date.getUTCDate()}/${date.getUTCFullYear()}`;
  if (column.format === "DateOnly" || column.behavior === "DateOnly") return day;
  const [hours, minutes] = [date.getUTCHours(), String(date.getUTCMinutes()).padStart(2, "0")];
  return `${day} ${hours % 12 || 12}:${minutes} ${hours < 12 ? "AM" : "PM"}`;
}
