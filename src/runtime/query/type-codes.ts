import type { Condition } from "./filter.js";

/** Gives the type code of a table, which is what FetchXML takes for its name in a condition. */
export type TypeCodeFinder = (table: string, column: string) => number;

/** The same in every organisation, unlike those of custom tables. */
const CODES: Readonly<Record<string, number>> = {
  account: 1,
  contact: 2,
  opportunity: 3,
  lead: 4,
  systemuser: 8,
  team: 9,
  incident: 112,
  appointment: 4201,
  email: 4202,
  fax: 4204,
  letter: 4207,
  phonecall: 4210,
  task: 4212,
};

export function standardTypeCode(table: string): number | undefined {
  return Object.hasOwn(CODES, table) ? CODES[table] : undefined;
}

export function requireStandardCode(table: string, column: string): number {
  const code = standardTypeCode(table);
  if (code) return code;
  throw new Error(`${column}: FetchXML takes the type code of "${table}". Give that number, or use resolveFetchFilter`);
}

/** Where the column's type is not known to be that, the platform's two common ones are known by name. */
export function comparesTableNames({ name, column = "text" }: Condition): boolean {
  return column === "table" || (column === "text" && /^(object|activity)typecode$/.test(name));
}
