import { badRequest, notSimulated, ServiceError } from "../errors.js";
import type { Column, Table } from "../metadata/table.js";
import { isFile, isReference, type Value } from "../store/values.js";

const EARLIEST_DATE = "1753-01-01";

/** Applies a column's limits to a value of the right type, and returns what the platform would store. */
export function checkValue(table: Table, column: Column, value: Value): Value | null {
  if (typeof value === "string") return checkText(table, column, value);
  if (typeof value === "number") return checkNumber(table, column, value);
  if (isReference(value)) return column.type === "guid" ? value.id : value;
  if (isFile(value)) checkFileSize(column, value.bytes.length);
  if (!Array.isArray(value)) return value;
  const choices = [...new Set<number>(value)].sort((left, right) => left - right);
  for (const choice of choices) checkNumber(table, column, choice);
  return choices.length > 0 ? choices : null;
}

export function checkFileSize(column: Column, size: number): void {
  if (size > (column.definition.MaxSizeInKB ?? Infinity) * 1024) {
    throw new ServiceError(400, "0x80044a02", "Attachment file size is too big.");
  }
}

function checkText(table: Table, column: Column, text: string): string | null {
  if (column.type === "datetime" && text < EARLIEST_DATE) {
    const message = `DateTime is less than minimum value supported by CrmDateTime. Actual value: ${text}`;
    throw badRequest(message, "0x80040239");
  }
  if (text.length > (column.maxLength ?? Infinity)) {
    throw badRequest(
      `A validation error occurred.  The length of the '${column.name}' attribute of the '${table.name}' entity exceeded the maximum allowed length of '${column.maxLength}'.`,
      "0x80044331",
    );
  }
  return text === "" ? null : text;
}

function checkNumber(table: Table, column: Column, value: number): number {
  const outside = (range: string): string =>
    `A validation error occurred. The value ${value} of '${column.name}' on record of type '${table.name}' is outside the valid range${range}`;
  // A status is checked together with its state, and -1 there asks for the state's default.
  const options = column.attributeType === "Status" ? undefined : column.options;
  if (options && !options.some((option) => option.value === value)) {
    throw badRequest(outside(`. Accepted Values: ${options.map((option) => option.value).join()}`), "0x8004431A");
  }
  if (value < (column.min ?? -Infinity) || value > (column.max ?? Infinity)) {
    throw badRequest(outside(`(${column.min} to ${column.max}).`), "0x8004432F");
  }
  if (column.type === "bigint" && !Number.isSafeInteger(value)) {
    throw notSimulated(`a whole number beyond 2^53 in ${table.name}.${column.name}`);
  }
  return column.precision === undefined ? value : round(value, column.precision);
}

/** Rounds the decimal digits, as the platform does. `toFixed` rounds the binary value, and makes 1.00 of 1.005. */
function round(value: number, digits: number): number {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const scaled = Math.round(Number(`${mantissa}e${Number(exponent) + digits}`));
  return Number.isSafeInteger(scaled) ? (Math.sign(value) * scaled) / 10 ** digits + 0 : value;
}
