/**
 * What a date column stores, by its behaviour: an instant (UserLocal), a calendar day (DateOnly) or a clock reading
 * (TimeZoneIndependent). As on a form, the last two are a `Date` that shows them in the local time zone.
 */
export type DateKind = "instant" | "day" | "clock";

export function isDateKind(kind: unknown): kind is DateKind {
  return kind === "instant" || kind === "day" || kind === "clock";
}

export function writeDate(date: Date, kind: unknown, subject: string): string {
  if (Number.isNaN(date.getTime())) throw new Error(`${subject}: the date is invalid`);
  if (kind !== "day" && kind !== "clock") return date.toISOString();
  const day = Date.UTC(date.getFullYear(), date.getMonth(), date.getDate());
  const clock = new Date(new Date(day).setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds()));
  return clock.toISOString().slice(0, kind === "day" ? 10 : undefined);
}

/** Text without a zone is parsed as local time, as long as it has a time part. */
export function readDate(text: string, kind: DateKind): Date {
  return new Date(kind === "instant" ? text : kind === "day" ? `${text.slice(0, 10)}T00:00` : text.slice(0, 19));
}
