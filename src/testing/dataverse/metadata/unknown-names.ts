import { diagnosed, lacking } from "../diagnosis.js";
import { unknownProperty, unknownSegment } from "../errors.js";
import type { Catalog } from "./catalog.js";
import { checkDerived } from "./derived-tables.js";
import type { Table } from "./table.js";

/** Marks a refusal as a column that is missing, unless the table has it and the request has only spelt it wrongly. */
export function aboutColumn(error: Error, table: Table, given: string): Error {
  const name = given.replace(/^_(.+)_value$/, "$1").toLowerCase();
  return table.columns.has(name) ? error : lacking(error, { what: "column", table: table.name, name });
}

export function aboutNavigation(error: Error, table: Table, name: string): Error {
  const isProperty = table.properties.has(name);
  return isProperty ? error : lacking(error, { what: "relationship", table: table.name, name });
}

export function unknownColumn(table: Table, name: string): Error {
  return aboutColumn(unknownProperty(name, table.name), table, name);
}

export function unknownNavigation(table: Table, name: string): Error {
  return aboutNavigation(unknownProperty(name, table.name), table, name);
}

/** The first segment of a path. Entity sets are in lower case, so a name with a capital is taken for an operation. */
export function unknownSet(catalog: Catalog, name: string): Error {
  const error = unknownSegment(name);
  if (!catalog.find(name)) checkDerived(name);
  const lower = name.toLowerCase();
  const isMisspelt = catalog.find(lower) ?? catalog.findBySet(lower);
  if (isMisspelt || !/^\w+$/.test(name) || name === "undefined" || name === "null") return error;
  return name === lower ? lacking(error, { what: "table", name }) : diagnosed(error, { kind: "not-simulated" });
}
