import { bareId } from "../odata/guid.js";
import { UNRESOLVED_ADDRESS, type Lookup } from "../odata/lookup.js";
import { isEmpty, show } from "../odata/objects.js";
import type { Checked } from "../query/argument-types.js";
import { attributeOf } from "./columns.js";
import { announceSetValue } from "./set-value-listener.js";
import type { FormColumn, FormTarget, FormValue, LookupColumn, Settable } from "./typed-form.js";

export interface SetValueOptions {
  /** Runs the column's OnChange handlers, if the value changed. The platform's `setValue` never does. */
  fireOnChange?: boolean;
}

const NO_ID = "00000000-0000-0000-0000-000000000000";

/** The row in a lookup, or null. Of a party list, the first. */
export function getLookup<Context extends Xrm.FormContext, Name extends LookupColumn<Context>>(
  formContext: Context,
  column: Name,
): Lookup<FormTarget<Context, Name> & string> | null;
export function getLookup(formContext: Xrm.FormContext, column: string): Lookup | null {
  const attribute = attributeOf(formContext, column);
  if (attribute.getAttributeType() !== "lookup") throw new Error(`${column} is not a lookup`);
  return lookupsOf(attribute)[0] ?? null;
}

/** A column's value as the client reads it: a lookup is one `Lookup`, a party list an array of rows and addresses. */
export function getValue<Context extends Xrm.FormContext, Name extends FormColumn<Context>>(
  formContext: Context,
  column: Name,
): FormValue<Context, Name>;
export function getValue(formContext: Xrm.FormContext, column: string): unknown {
  const attribute = attributeOf(formContext, column);
  if (attribute.getAttributeType() !== "lookup") return attribute.getValue();
  const rows = lookupsOf(attribute);
  if (!(attribute as Xrm.Attributes.LookupAttribute).getIsPartyList()) return rows[0] ?? null;
  return rows.map((row) => (row.entityType === UNRESOLVED_ADDRESS ? row.name : row));
}

/** Sets a value as the client reads it, or as the form gives it. Returns whether that changed the column. */
export function setValue<Context extends Xrm.FormContext, Name extends FormColumn<Context>, const Given>(
  formContext: Context,
  column: Name,
  value: Checked<Given, Settable<FormValue<Context, Name>, Given>>,
  options?: SetValueOptions,
): boolean;
export function setValue(
  formContext: Xrm.FormContext,
  column: string,
  value: unknown,
  options: SetValueOptions = {},
): boolean {
  const attribute = attributeOf(formContext, column);
  if (value === undefined) throw new Error(`The value for ${column} is undefined. Use null to empty it`);
  if (Number.isNaN(value?.valueOf?.())) throw new Error(`The value for ${column} is ${String(value)}`);
  const isLookup = attribute.getAttributeType() === "lookup";
  const given = isLookup && value !== null ? [value].flat().map((row) => toFormLookup(row, column)) : value;
  const next = given === "" || (Array.isArray(given) && !given.length) ? null : given;

  // Setting a value that is already there would make the form dirty.
  if (identity(next) === identity(attribute.getValue())) return false;
  attribute.setValue(next as Xrm.Attributes.AttributeValues | null);
  announceSetValue(formContext, column);
  if (options.fireOnChange) attribute.fireOnChange();
  return true;
}

export function lookupsOf(attribute: Xrm.Attributes.Attribute): Lookup[] {
  const rows = (attribute.getValue() ?? []) as Xrm.LookupValue[];
  return rows.map(toLookup);
}

export function toLookup({ entityType, id, name }: { entityType: string; id: string; name?: string | null }): Lookup {
  return { entityType, id: bareId(id), ...(isEmpty(name) ? {} : { name }) };
}

function toFormLookup(row: unknown, column: string): Lookup {
  if (typeof row === "string" && row.includes("@")) return { entityType: UNRESOLVED_ADDRESS, id: NO_ID, name: row };
  const { entityType, id, name } = (row ?? {}) as Partial<Lookup>;
  if (typeof entityType !== "string" || typeof id !== "string") {
    throw new Error(`${column} takes { entityType, id, name }, not ${show(row)}`);
  }
  return toLookup({ entityType, id, name });
}

/** The same text for values that mean the same, whatever the spelling of ids and the order of items. */
export function identity(value: unknown): string {
  if (!Array.isArray(value)) return JSON.stringify(value ?? null);
  const items = value.map((item: Lookup | number) => {
    if (typeof item !== "object") return item;
    return item.entityType === UNRESOLVED_ADDRESS ? item.name : item.entityType + bareId(item.id);
  });
  return JSON.stringify(items.length ? items.sort() : null);
}

/** The same text for as long as the columns hold the same. */
export function valuesOf(columns: readonly Xrm.Attributes.Attribute[]): string {
  return columns.map((column) => identity(column.getValue())).join();
}
