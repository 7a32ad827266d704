import type { Call } from "../http/call.js";
import { pointsAt } from "../metadata/navigation.js";
import { type Column, isManagedProperty, type Table } from "../metadata/table.js";
import { isFile, isReference, type StoredRow, toBase64, type Value } from "../store/values.js";
import { formattedValue } from "./formatted-value.js";

export type Json = Record<string, unknown>;

const FORMATTED_VALUE = "OData.Community.Display.V1.FormattedValue";
const ATTRIBUTE_NAME = "OData.Community.Display.V1.AttributeName";
const NAVIGATION_PROPERTY = "Microsoft.Dynamics.CRM.associatednavigationproperty";
const LOOKUP_TABLE = "Microsoft.Dynamics.CRM.lookuplogicalname";

export function etagOf(row: StoredRow): string {
  return `W/"${row.version}"`;
}

export function wireValue(column: Column, value: Value | undefined): unknown {
  if (isManagedProperty(column) && value !== undefined) {
    const ManagedPropertyLogicalName = column.definition.ManagedPropertyLogicalName ?? column.name;
    return { Value: value, CanBeChanged: true, ManagedPropertyLogicalName };
  }
  if (isFile(value) && column.type === "image") return toBase64(value.bytes);
  if (typeof value !== "object") return value ?? null;
  return "id" in value ? value.id : value.join(",");
}

/** Adds a column to a reply's row, behind those of its annotations that were asked for. */
export function renderValue(
  call: Call,
  json: Json,
  source: { table: Table; column: Column },
  value: Value | undefined,
  alias?: string,
): void {
  const { table, column } = source;
  const key = alias ?? column.property;
  const annotate = (term: string, read: () => string | undefined): void => {
    const text = call.prefer.wantsAnnotation(term) ? read() : undefined;
    if (text !== undefined) json[`${key}@${term}`] = text;
  };
  if (value !== undefined && call.prefer.annotations !== undefined) {
    if (alias) annotate(ATTRIBUTE_NAME, () => column.name);
    annotate(FORMATTED_VALUE, () => formattedValue(call.org, column, value));
    if (isReference(value)) {
      if (!alias) annotate(NAVIGATION_PROPERTY, () => navigationName(call, table, column, value.entityType));
      annotate(LOOKUP_TABLE, () => value.entityType);
    }
  }
  json[key] = wireValue(column, value);
}

function navigationName({ org }: Call, table: Table, column: Column, target: string): string | undefined {
  for (const navigation of org.catalog.navigations(table).values()) {
    if (navigation.kind === "lookup" && navigation.column === column.name && pointsAt(navigation, target))
      return navigation.name;
  }
  return undefined;
}

/** The annotations of a collection, where they were asked for. */
export function collectionAnnotations(call: Call, annotations: Json): Json {
  const named = Object.entries(annotations).map(([name, value]) => [`Microsoft.Dynamics.CRM.${name}`, value] as const);
  return Object.fromEntries(
    named.filter(([term]) => call.prefer.wantsAnnotation(term)).map(([term, value]) => [`@${term}`, value]),
  );
}
