import { invalidArgument } from "../errors.js";
import { MINUTE, readDateText } from "../store/dates.js";

/** Wall-clock milliseconds; the start is included and the end is not. */
export type DateRange = readonly [start: number, end: number];

const DAY = 24 * 60 * MINUTE;
const FIXED_UNITS: Record<string, number> = { minute: MINUTE, hour: 60 * MINUTE, day: DAY, week: 7 * DAY };
/** The fiscal year is the calendar year, in quarters, as in a new organisation. */
const MONTHS: Record<string, number> = { month: 1, year: 12, "fiscal-period": 3, "fiscal-year": 12 };

const NAMED_DAYS = new Map([
  ["yesterday", -1],
  ["today", 0],
  ["tomorrow", 1],
]);
const WHOLE_UNIT = /^(last|this|next)-(week|month|year|fiscal-year|fiscal-period)$/;
const SPAN = /^(last|next)-x-(hour|day|week|month|year|fiscal-year|fiscal-period)s$|^(last|next)-seven-days$/;
const OLDER = /^olderthan-x-(minute|hour|day|week|month|year)s$/;
const ON_DAY = /^on(?:-or-(before|after))?$/;
const IN_PERIOD = /^in(?:-or-(before|after))?-fiscal-period-and-year$/;

/** The range that a date operator selects, or undefined if it is no such operator. */
export function dateRange(operator: string, operands: readonly string[], now: number): DateRange | undefined {
  const number = (index: number): number => {
    if (/^\d{1,6}$/.test(operands[index] ?? "")) return Number(operands[index]);
    throw invalidArgument(`The operator '${operator}' needs a whole number, not '${operands[index] ?? ""}'.`);
  };
  const days = NAMED_DAYS.get(operator);
  if (days !== undefined) return whole(now, "day", days);
  if (operator === "in-fiscal-year") return whole(Date.UTC(number(0), 0), "year", 0);

  let match: RegExpExecArray | null;
  if ((match = WHOLE_UNIT.exec(operator))) {
    return whole(now, match[2] ?? "", ["last", "this", "next"].indexOf(match[1] ?? "") - 1);
  }
  if ((match = SPAN.exec(operator))) {
    const [unit, count] = match[2] ? [match[2], number(0)] : ["day", 7];
    if ((match[1] ?? match[3]) === "last") return [edge(now, unit, -count)[0], now + 1];
    return [now, edge(now, unit, count)[1]];
  }
  if ((match = OLDER.exec(operator))) return [-Infinity, edge(now, match[1] ?? "", -number(0))[0]];
  if ((match = IN_PERIOD.exec(operator))) {
    return open(whole(Date.UTC(number(1), 0), "fiscal-period", number(0) - 1), match[1]);
  }
  if ((match = ON_DAY.exec(operator))) {
    const date = readDateText(operands[0] ?? "");
    if (!date) throw invalidArgument(`The operator '${operator}' needs a date, not '${operands[0] ?? ""}'.`);
    return open(whole(date.wallClock, "day", 0), match[1]);
  }
  return undefined;
}

function open([start, end]: DateRange, side: string | undefined): DateRange {
  return [side === "before" ? -Infinity : start, side === "after" ? Infinity : end];
}

/** Where a span of some units from now stops: on the instant for hours and minutes, otherwise with a whole day. */
function edge(now: number, unit: string, count: number): DateRange {
  if (unit.startsWith("fiscal")) return whole(now, unit, count);
  const time = shift(now, unit, count);
  return unit === "minute" || unit === "hour" ? [time, time + 1] : whole(time, "day", 0);
}

/** The calendar unit that lies `count` units from the one around `time`. Weeks begin on Sunday. */
function whole(time: number, unit: string, count: number): DateRange {
  const date = new Date(time);
  const months = MONTHS[unit];
  const start = months
    ? Date.UTC(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % months))
    : date.setUTCHours(0, 0, 0, 0) - (unit === "week" ? date.getUTCDay() * DAY : 0);
  return [shift(start, unit, count), shift(start, unit, count + 1)];
}

function shift(time: number, unit: string, count: number): number {
  const months = MONTHS[unit];
  if (!months) return time + count * (FIXED_UNITS[unit] ?? 0);
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count * months);
  // A month before 31 March is the last of February, not a day in March.
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}
