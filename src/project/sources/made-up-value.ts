import type { Column, Lookup, Row } from "../../testing/dataverse/door.js";
import { idOf } from "../../solution/door.js";

/** What every made-up name starts with. */
export const MADE_UP = "Made-up";

/** Rows by table, with their primary ids. */
export type RowFinder = (table: string) => readonly Lookup[];

function madeUpText({ label, format = "", maxLength = Infinity, name }: Column, number: number): string {
  const kind = format === "Text" ? name : format;
  const wanted = /e-?mail(address\d?)?$/i.test(kind)
    ? `made.up${number}@example.com`
    : /url$/i.test(kind)
      ? `https://example.com/made-up/${number}`
      : /phone\d?$/i.test(kind)
        ? `202555010${number}`
        : `${MADE_UP} ${label} ${number}`;
  // The number stays, since it keeps the values of an alternate key apart.
  return wanted.length <= maxLength ? wanted : `${MADE_UP} ${number}`.slice(-maxLength).trim();
}

function madeUpNumber({ min = -Infinity, max = Infinity, type }: Column, number: number): number {
  const isWhole = type === "integer" || type === "bigint";
  const [lowest, highest] = isWhole ? [Math.ceil(min), Math.floor(max)] : [min, max];
  return Math.min(Math.max(lowest, 1) + number - 1, highest);
}

function pick<Item>(items: readonly Item[], index: number): Item | undefined {
  return items[index % items.length];
}

/**
 * A value that fits the column, in the shape of a sample row: a date is ISO text, and a lookup one `{ entityType, id }`.
 * Another `index` gives another value. It is undefined for a file, a choice without options, and a lookup with no row.
 */
export function madeUpValue(column: Column, index = 0, rowsOf: RowFinder = () => []): Row[string] {
  const number = index + 1;
  const option = pick(column.options ?? [], index)?.value;
  const target = (): Lookup | undefined =>
    pick(column.targets.map(rowsOf).find((rows) => rows.length > 0) ?? [], index);
  switch (column.type) {
    case "text":
    case "memo":
      return madeUpText(column, number);
    case "integer":
    case "bigint":
    case "decimal":
    case "double":
    case "money":
      return madeUpNumber(column, number);
    case "boolean":
      return index % 2 === 0;
    case "choice":
      return option;
    case "choices":
      return option === undefined ? undefined : [option];
    case "datetime": {
      const noon = new Date(Date.UTC(2024, 0, 14 + number, 12)).toISOString();
      return column.behavior === "DateOnly" ? noon.slice(0, 10) : noon;
    }
    case "guid":
      return idOf(`${MADE_UP} ${column.name} ${number}`);
    case "lookup":
      return target();
    case "partylist": {
      const party = target();
      return party && [party];
    }
    default:
      return undefined;
  }
}
