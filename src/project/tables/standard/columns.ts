import type { DetailedColumnSpec, LookupSpec, TableSpec } from "../../../testing/dataverse/door.js";

/** Short ways to write the columns of the standard tables. */

export type Columns = Record<string, DetailedColumnSpec>;

export interface StandardTable extends Omit<TableSpec, "columns"> {
  columns: Columns;
  /** Of the columns that `defineTable` adds, those that this table does not have. */
  lacks?: string[];
  /** Its rows belong to a business unit, which `ownership` cannot say. */
  isBusinessOwned?: boolean;
}

export const STATES = ["statecode", "statuscode"];

export const text = (label: string, maxLength = 100, format = "Text"): DetailedColumnSpec => ({
  type: "text",
  label,
  maxLength,
  format,
});
export const phone = (label: string, maxLength = 50): DetailedColumnSpec => text(label, maxLength, "Phone");
export const email = (label: string): DetailedColumnSpec => text(label, 100, "Email");
export const memo = (label: string, maxLength = 2000): DetailedColumnSpec => ({ type: "memo", label, maxLength });
export const whole = (label: string): DetailedColumnSpec => ({ type: "integer", label });
export const money = (label: string): DetailedColumnSpec => ({ type: "money", label });
export const guid = (label: string): DetailedColumnSpec => ({ type: "guid", label });
export const instant = (label: string): DetailedColumnSpec => ({ type: "datetime", label });
export const yesNo = (label: string): DetailedColumnSpec => ({ type: "boolean", label });
export const required = (column: DetailedColumnSpec): DetailedColumnSpec => ({ ...column, required: true });
export const readOnly = (column: DetailedColumnSpec): DetailedColumnSpec => ({ ...column, readOnly: true });

/** A list of labels has the values from `first` upwards. */
export function choice(label: string, options: string[] | Record<number, string>, first = 1): DetailedColumnSpec {
  const numbered = Array.isArray(options) ? Object.fromEntries(options.map((name, at) => [at + first, name])) : options;
  return { type: "choice", label, options: numbered };
}

/** `collection` is the name of the relationship. */
export function lookup(label: string, target: string, collection?: string): LookupSpec {
  return { type: "lookup", label, target, collection };
}

export function address(
  number: number,
  { line = 250, place = 80, region = 50, code = 20, telephone = 50 } = {},
): Columns {
  const parts: Columns = {
    name: text("Name", 200),
    line1: text("Street 1", line),
    line2: text("Street 2", line),
    line3: text("Street 3", line),
    city: text("City", place),
    stateorprovince: text("State/Province", region),
    county: text("County", region),
    postalcode: text("ZIP/Postal Code", code),
    country: text("Country/Region", place),
    telephone1: phone("Phone", telephone),
    latitude: { type: "double", label: "Latitude", min: -90, max: 90, precision: 5 },
    longitude: { type: "double", label: "Longitude", min: -180, max: 180, precision: 5 },
  };
  return Object.fromEntries(
    Object.entries(parts).map(([name, part]) => [
      `address${number}_${name}`,
      { ...part, label: `Address ${number}: ${part.label}` },
    ]),
  );
}
