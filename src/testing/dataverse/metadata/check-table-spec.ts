import { checkNames } from "../check-names.js";
import { targetsOf } from "./define-attribute.js";
import { PARTY_LISTS } from "./party-roles.js";
import type { ColumnSpec, DetailedColumnSpec, TableSpec } from "./table-spec.js";

/** By option: the `typeof` of its value, or the values that it can have. "array" is a list, "varies" is not checked. */
type Options = Record<string, "string" | "number" | "boolean" | "object" | "array" | "varies" | readonly unknown[]>;

const LOGICAL_NAME = /^[a-z][a-z0-9_]*$/;

const TABLE: Options = {
  columns: "object",
  label: "string",
  entitySet: "string",
  primaryId: "string",
  primaryName: "string",
  activity: "boolean",
  elastic: "boolean",
  ownership: ["user", "organization"],
  states: "object",
  keys: "object",
  manyToMany: "object",
};
const MANY_TO_MANY: Options = {
  target: "string",
  navigation: "string",
  targetNavigation: "string",
  intersect: "string",
};

const COLUMN: Options = {
  type: "string",
  label: "string",
  schemaName: "string",
  required: [true, false, "recommended"],
  readOnly: "boolean",
};
const TEXT: Options = { maxLength: "number", format: "string" };
const NUMBER: Options = { min: "number", max: "number", precision: "number" };
const CHOICE: Options = { options: "object", default: "number" };
const DATE: Options = {
  behavior: ["UserLocal", "DateOnly", "TimeZoneIndependent"],
  format: ["DateOnly", "DateAndTime"],
};
const FILE: Options = { maxSizeInKB: "number" };
const LOOKUP: Options = {
  target: "varies",
  navigation: "varies",
  collection: "varies",
  onDelete: ["RemoveLink", "Cascade", "Restrict"],
  hierarchical: "boolean",
};
const BY_TYPE: Record<DetailedColumnSpec["type"], Options> = {
  text: TEXT,
  memo: TEXT,
  integer: NUMBER,
  bigint: NUMBER,
  decimal: NUMBER,
  double: NUMBER,
  money: NUMBER,
  boolean: { default: "boolean", labels: "array" },
  choice: CHOICE,
  choices: CHOICE,
  datetime: DATE,
  date: DATE,
  lookup: LOOKUP,
  customer: LOOKUP,
  owner: LOOKUP,
  partylist: { target: "varies" },
  file: FILE,
  image: FILE,
  guid: {},
  entityname: {},
};

/** A spec often comes from a JSON file. A slip there would give the script and its simulator the same wrong table. */
function checkOptions(subject: string, given: object, known: Options): void {
  checkNames(subject, given, Object.keys(known));
  for (const [name, wanted] of Object.entries(known)) {
    const value = (given as Record<string, unknown>)[name];
    if (value === undefined || wanted === "varies") continue;
    const kind = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
    if (typeof wanted === "string" ? kind === wanted : wanted.includes(value)) continue;
    const expected = typeof wanted === "string" ? `of type ${wanted}` : `one of ${wanted.join(", ")}`;
    throw new Error(`${subject} has the ${name} ${JSON.stringify(value)}. It must be ${expected}.`);
  }
}

export function checkTable(table: string, spec: TableSpec): void {
  if (typeof table !== "string" || !LOGICAL_NAME.test(table)) {
    throw new Error(`defineTable takes a logical name in lower case first, not ${JSON.stringify(table)}.`);
  }
  checkOptions(`defineTable("${table}")`, spec, TABLE);
  for (const [name, other] of Object.entries(spec.manyToMany ?? {})) {
    if (typeof other !== "string") checkOptions(`defineTable("${table}"): ${name}`, other, MANY_TO_MANY);
  }
}

/** A column in its long form. */
export function checkedColumn(table: string, column: string, given: ColumnSpec): DetailedColumnSpec {
  const spec = (typeof given === "string" ? { type: given } : given) as DetailedColumnSpec;
  const subject = `defineTable("${table}"): ${column}`;
  const refuse = (problem: string): never => {
    throw new Error(`${subject} ${problem}.`);
  };
  if (!LOGICAL_NAME.test(column)) refuse("is no logical name; capitals belong in schemaName");
  if (!Object.hasOwn(BY_TYPE, spec?.type)) refuse(`needs one of these types: ${Object.keys(BY_TYPE).join(", ")}`);
  checkOptions(subject, spec, { ...COLUMN, ...BY_TYPE[spec.type] });
  if (spec.type === "lookup" && targetsOf(spec).length === 0) refuse("needs a target");
  if ((spec.type === "choice" || spec.type === "choices") && !spec.options) refuse("needs options");
  if (spec.type === "partylist" && !PARTY_LISTS.includes(column)) {
    refuse(`is no party list. These are: ${PARTY_LISTS.join(", ")}`);
  }
  return spec;
}
