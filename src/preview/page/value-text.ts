import type { Lookup } from "../../testing/dataverse/door.js";
import { type ColumnFacts, fromRowValue } from "../../testing/xrm/door.js";

export function nameOf({ name }: Lookup): string {
  return name ?? "(No name)";
}

/** A stored value as a grid shows it. */
export function valueText(facts: ColumnFacts, stored: unknown): string {
  const itemText = (item: unknown): string => {
    if (item instanceof Date) {
      const hasTime = facts.format !== "DateOnly" && facts.behavior !== "DateOnly";
      return item.toLocaleString(undefined, { dateStyle: "medium", timeStyle: hasTime ? "short" : undefined });
    }
    if (typeof item === "object") return (item as Lookup).name ?? (item as Lookup).id;
    return facts.options?.find(({ value }) => value === Number(item))?.label ?? String(item);
  };
  return [fromRowValue(facts, stored) ?? []].flat().map(itemText).join(", ");
}
