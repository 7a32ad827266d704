import { badPayload, badRequest, notSimulated } from "../errors.js";
import { type Column, type ColumnType, isManagedProperty, type Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { readDateText, storedDate } from "../store/dates.js";
import { fromBase64, readGuid, type Value } from "../store/values.js";

const EDM_TYPES: Partial<Record<ColumnType, string>> = {
  integer: "Int32",
  choice: "Int32",
  bigint: "Int64",
  decimal: "Decimal",
  money: "Decimal",
  double: "Double",
  boolean: "Boolean",
  guid: "Guid",
  lookup: "Guid",
  file: "Guid",
  image: "Binary",
  datetime: "DateTimeOffset",
};

export function edmType(column: Column): string {
  if (isManagedProperty(column)) return "Microsoft.Dynamics.CRM.BooleanManagedProperty";
  return `Edm.${column.behavior === "DateOnly" ? "Date" : (EDM_TYPES[column.type] ?? "String")}`;
}

/** Reads a column's value from a request's JSON. */
export function readJsonValue(org: Organisation, table: Table, column: Column, json: unknown): Value | null {
  if (column.type === "file") {
    throw badRequest(`The file column '${column.name}' cannot be set in a row. Upload to it with PATCH.`);
  }
  if (column.type === "other") throw notSimulated(`writing ${column.name}, of type ${column.attributeType}`);
  const value = json === null ? null : convert(org, column, json);
  if (value !== undefined) return value;
  const literal = typeof json === "string" ? json : JSON.stringify(json);
  throw badPayload(
    table.entitySet,
    `Microsoft.OData.ODataException: Cannot convert the literal '${literal.slice(0, 200)}' to the expected type '${edmType(column)}'. Property: '${column.name}'.`,
  );
}

function convert(org: Organisation, column: Column, json: unknown): Value | undefined {
  switch (column.type) {
    case "integer":
    case "choice":
      return typeof json === "number" && (json | 0) === json ? json : undefined;
    case "bigint":
      return Number.isInteger(json) ? Number(json) : undefined;
    case "decimal":
    case "double":
    case "money":
      return Number.isFinite(json) ? Number(json) : undefined;
    case "boolean": {
      const value = isManagedProperty(column) ? (json as { Value?: unknown }).Value : json;
      return typeof value === "boolean" ? value : undefined;
    }
    default:
      return typeof json === "string" ? convertText(org, column, json) : undefined;
  }
}

function convertText(org: Organisation, column: Column, text: string): Value | undefined {
  switch (column.type) {
    case "guid":
      return readGuid(text);
    case "choices": {
      const choices = text === "" ? [] : text.split(",");
      return choices.every((choice) => /^ *-?\d+ *$/.test(choice)) ? choices.map(Number) : undefined;
    }
    case "datetime": {
      const date = readDateText(text);
      return date && !(date.hasTime && column.behavior === "DateOnly") ? storedDate(column, date) : undefined;
    }
    case "image": {
      const bytes = fromBase64(text);
      return bytes && { id: org.store.newId(), name: "Untitled", bytes };
    }
    default:
      return text;
  }
}
