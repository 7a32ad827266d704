import { badRequest } from "../errors.js";
import { kindOf } from "../query/comparison.js";
import type { Column } from "../metadata/table.js";
import { readDateText } from "../store/dates.js";
import { readGuid } from "../store/values.js";
import { edmType } from "../write/json-value.js";
import type { Literal } from "./expression.js";

const LITERAL_TYPES: Record<Literal["type"], string> = {
  string: "Edm.String",
  guid: "Edm.Guid",
  date: "Edm.DateTimeOffset",
  number: "Edm.Decimal",
  boolean: "Edm.Boolean",
  enum: "Edm.Enum",
  null: "null",
};

/** The literal's text, if it suits the column. The platform takes GUIDs and dates in quotes too. */
export function literalFor(column: Column, { type, text }: Literal, operator: string): string {
  const kind = column.type === "boolean" ? "boolean" : kindOf(column);
  const date = kind === "date" && (type === "date" || type === "string") ? readDateText(text) : undefined;
  // Unlike FetchXML, OData reads a date without a zone as UTC.
  if (date) return date.offset === undefined ? new Date(date.wallClock).toISOString() : text;
  const suits = type === "string" ? kind === "text" || (kind === "guid" && readGuid(text)) : type === kind;
  if (suits && kind !== "date") return text;
  throw badRequest(
    `A binary operator with incompatible types was detected. Found operand types '${edmType(column)}' and '${LITERAL_TYPES[type]}' for operator kind '${operator}'.`,
  );
}
