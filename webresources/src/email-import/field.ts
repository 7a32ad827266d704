import { cleanAddress } from "./address.js";

const ADDRESS = /^[^\s@<>,;]+@[^\s@<>,;]+$/;
const UNIX_SECONDS = /^\d{9,10}(\.\d+)?$/;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d):?(\d\d)?)?$/;

const isEmptyObject = (value: unknown): boolean =>
  typeof value === "object" && !Array.isArray(value) && Object.keys(value ?? {}).length === 0;

/** A value in the file, and the way to it. What cannot be read goes to `problems`, so that all are named at once. */
export class Field {
  constructor(
    private readonly value: unknown,
    readonly path: string,
    private readonly problems: string[],
  ) {}

  refuse(problem: string): undefined {
    this.problems.push(`${this.path || "The file"} ${problem}.`);
  }

  /** An object's members, whatever the letter case of their names. It must have at least one of them. */
  members<Name extends string>(...names: Name[]): Record<Name, Field> {
    const values = new Map(Object.entries(this.value ?? {}).map(([name, value]) => [name.toLowerCase(), value]));
    if (!names.some((name) => values.has(name))) this.refuse(`has none of ${names.join(", ")}`);
    const member = (name: Name): Field =>
      new Field(values.get(name), this.path ? `${this.path}.${name}` : name, this.problems);
    return Object.fromEntries(names.map((name) => [name, member(name)])) as Record<Name, Field>;
  }

  /** A list's items, less the empty ones. One item can stand for a list of one. */
  items(): Field[] {
    const items = [this.value].flat().map((value, index) => new Field(value, `${this.path}[${index}]`, this.problems));
    return items.filter(({ value }) => value && !isEmptyObject(value));
  }

  text(): string | undefined {
    const value = this.value ?? "";
    // JSON.parse has rounded a larger number, and two ids could have become one.
    const isText = typeof value === "string" || (typeof value === "number" && value <= Number.MAX_SAFE_INTEGER);
    return isText ? String(value).trim() || undefined : this.refuse("must be text in quotes");
  }

  address(): string | undefined {
    const text = this.text();
    const address = text && cleanAddress(text);
    return !text || ADDRESS.test(address ?? "") ? address : this.refuse(`is not one e-mail address: ${text}`);
  }

  date(): Date | undefined {
    const text = this.text();
    if (!text) return undefined;
    if (UNIX_SECONDS.test(text)) return new Date(Number(text) * 1000);

    const [, day, time, zone, zoneMinutes = "00"] = ISO_DATE.exec(text) ?? [];
    // A day without a time begins at the user's midnight.
    const date = new Date(time ? `${day}T${time}${zone === "Z" ? zone : `${zone}:${zoneMinutes}`}` : `${day}T00:00`);
    // `Date` would take 30 February for a day in March.
    if (day && date.toJSON() && new Date(day).toJSON().startsWith(day)) return date;
    return this.refuse(`is neither Unix seconds nor an ISO date with a time zone, like 2031-03-09T14:30:00Z: ${text}`);
  }
}
