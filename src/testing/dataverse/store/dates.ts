import type { Column } from "../metadata/table.js";

export const MINUTE = 60_000;

const YEAR_10000 = 253_402_300_800_000;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.\d{1,12})?)?(Z|[+-]\d\d:\d\d)?)?$/;

export interface DateText {
  /** The date and time as written, in milliseconds as if it were UTC. The platform keeps no fraction of a second. */
  readonly wallClock: number;
  /** Minutes east of UTC, if the text has a zone. */
  readonly offset: number | undefined;
  readonly hasTime: boolean;
}

export function readDateText(text: string): DateText | undefined {
  const [, day, time, seconds = "00", zone] = ISO_DATE.exec(text) ?? [];
  const wallClock = Date.parse(`${day}T${time ?? "00:00"}:${seconds}Z`);
  // Date.parse turns 30 February into a day in March.
  if (Number.isNaN(wallClock) || new Date(wallClock).getUTCDate() !== Number(day?.slice(8))) return undefined;
  const offset = zone === undefined ? undefined : zoneOffset(zone);
  return wallClock - (offset ?? 0) * MINUTE < YEAR_10000
    ? { wallClock, offset, hasTime: time !== undefined }
    : undefined;
}

function zoneOffset(zone: string): number {
  if (zone === "Z") return 0;
  return (zone.startsWith("-") ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

/** What a column holds for the text. Only UserLocal columns are converted; `offset` stands in for a missing zone. */
export function storedDate(column: Column, date: DateText, offset = 0): string {
  if (column.behavior === "DateOnly") return timestamp(date.wallClock).slice(0, 10);
  return timestamp(date.wallClock - (column.behavior === "UserLocal" ? (date.offset ?? offset) * MINUTE : 0));
}

let latest = { second: NaN, text: "" };

/** The last one is kept, since formatting it anew was the dearest step in storing a row. */
export function timestamp(time: number): string {
  const second = Math.floor(time / 1000);
  if (second !== latest.second) latest = { second, text: `${new Date(time).toISOString().slice(0, 19)}Z` };
  return latest.text;
}

/** A stored date as the user's clock shows it, in milliseconds as if that were UTC. */
export function wallClockOf(column: Column, stored: string, utcOffset: number): number {
  return Date.parse(stored) + (column.behavior === "UserLocal" ? utcOffset * MINUTE : 0);
}
