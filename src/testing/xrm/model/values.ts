import { isDate, type Lookup } from "../../dataverse/door.js";
import { plainGuid } from "../../../solution/door.js";
import { describe } from "../refusals.js";
import { isLookup, type ColumnFacts, type ValueType } from "./column-facts.js";

/** As the form holds it: lookups in an array, with bare lower-case ids. */
export type FormValue = string | number | boolean | Date | number[] | Lookup[] | null;

const GUID = /^\{?[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\}?$/i;
/** The table name under which a party list shows an address that belongs to no row. */
export const UNRESOLVED_ADDRESS = "unresolvedaddress";
const EMPTY_GUID = "00000000-0000-0000-0000-000000000000";

const isReference = (value: unknown): value is Lookup => {
  const { id, entityType } = (value ?? {}) as Partial<Lookup>;
  return typeof id === "string" && id !== "" && typeof entityType === "string";
};
const isLookups = (value: unknown): value is Lookup[] => Array.isArray(value) && value.every(isReference);
const isText = (value: unknown): boolean => typeof value === "string";

const SHAPES: Record<ValueType, [expected: string, test: (value: unknown) => boolean]> = {
  text: ["a string", isText],
  memo: ["a string", isText],
  integer: ["a whole number", Number.isInteger],
  decimal: ["a number", Number.isFinite],
  double: ["a number", Number.isFinite],
  money: ["a number", Number.isFinite],
  boolean: ["true or false", (value) => typeof value === "boolean"],
  choice: ["an option's number", Number.isInteger],
  choices: ["an array of options' numbers", (value) => Array.isArray(value) && value.every(Number.isInteger)],
  datetime: ["a Date", (value) => isDate(value) && !Number.isNaN(value.getTime())],
  lookup: ["an array of one { id, entityType, name }", (value) => isLookups(value) && value.length === 1],
  partylist: ["an array of { id, entityType, name }", isLookups],
};

/** A private copy of what a script or a user gives, if the column can hold it. */
export function checkValue(facts: ColumnFacts, value: unknown): FormValue {
  if (isEmpty(value)) return null;
  const [expected, test] = facts.type ? SHAPES[facts.type] : [];
  if (test && !test(value)) throw new TypeError(`${facts.name} takes ${expected}, not ${describe(value)}.`);
  if (isLookups(value)) for (const lookup of value) checkTarget(facts, lookup);
  if (facts.type === "choice" || facts.type === "choices") for (const item of [value].flat()) checkOption(facts, item);
  return copyValue(value as FormValue, bareId);
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);
}

function checkTarget({ name, targets, definition }: ColumnFacts, { entityType, id }: Lookup): void {
  if (targets?.length && !targets.includes(entityType) && entityType !== UNRESOLVED_ADDRESS) {
    throw new TypeError(`${name} cannot point at ${entityType}, only at ${targets.join(", ")}.`);
  }
  // Where no organisation stands behind the column, a test may use short ids.
  if (definition && !GUID.test(id)) throw new TypeError(`${name}: the id ${describe(id)} is not a GUID.`);
}

function checkOption({ name, options }: ColumnFacts, value: unknown): void {
  if (!options || options.some((option) => option.value === value)) return;
  const known = options.map((option) => `${option.value} (${option.label})`).join(", ");
  throw new TypeError(`${name} has no option ${describe(value)}. It has: ${known}.`);
}

export function bareId(id: string): string {
  return GUID.test(id) ? plainGuid(id) : id;
}

export function bracedId(id: string): string {
  return GUID.test(id) ? `{${plainGuid(id).toUpperCase()}}` : id;
}

export function newId(): string {
  return EMPTY_GUID.replaceAll("0", () => Math.floor(Math.random() * 16).toString(16));
}

/** An id that is the same on every run, for what the form is given by name alone. */
export function madeUpId(name: string): string {
  const hash = [...name].reduce((sum, character) => (sum * 31 + (character.codePointAt(0) ?? 0)) % 2 ** 47, 7);
  return `00000000-0000-4000-9000-${hash.toString(16).padStart(12, "0")}`;
}

export function copyValue(value: FormValue, spellId: (id: string) => string): FormValue {
  if (isDate(value)) return new Date(value.getTime());
  if (!Array.isArray(value)) return value;
  if (!isLookups(value)) return [...value];
  return value.map(({ id, entityType, name }) => ({
    id: spellId(id),
    entityType,
    ...(name !== undefined && { name }),
  }));
}

export function isSameValue(first: FormValue, second: FormValue): boolean {
  return first === second || identity(first) === identity(second);
}

function identity(value: FormValue): string {
  const key = (item: number | Lookup): string =>
    typeof item === "number" ? `${item}` : item.entityType === UNRESOLVED_ADDRESS ? `${item.name}` : item.id;
  return JSON.stringify(Array.isArray(value) ? value.map(key).sort() : value);
}

/** Turns the spelling of `org.rows` into the form's: a lookup gets its array, and a date's text becomes a `Date`. */
export function fromRowValue(facts: ColumnFacts, value: unknown): FormValue {
  if (isEmpty(value)) return null;
  if (facts.type === "datetime" && typeof value === "string") return readDate(facts, value);
  if (!isLookup(facts) && !isReference(value)) return value as FormValue;
  const toLookup = (item: unknown): unknown =>
    facts.type === "partylist" && typeof item === "string"
      ? { id: EMPTY_GUID, entityType: UNRESOLVED_ADDRESS, name: item }
      : item;
  return [value].flat().map(toLookup) as Lookup[];
}

/** A form shows dates without a time zone at the same hour everywhere, so they are read as local time. */
function readDate({ behavior }: ColumnFacts, text: string): Date {
  if (behavior === "DateOnly" || /^\d{4}-\d\d-\d\d$/.test(text)) return new Date(`${text.slice(0, 10)}T00:00`);
  return new Date(behavior === "TimeZoneIndependent" ? text.replace(/Z$/, "") : text);
}

/** What the user's clock shows at that moment, as ISO text without a zone. */
export function wallClock(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}
