import { plainGuid } from "../forms/control-kinds.js";
import { children, findAll, flag, select, type XmlElement } from "../xml/read-xml.js";
import { Fields, inLanguage, type Languages } from "./fields.js";
import type { Origin, ViewPart } from "./parts.js";
import { type Found, sourceText } from "./solution-files.js";

const TYPES: Record<string, ViewPart["type"]> = {
  0: "public",
  1: "advancedFind",
  2: "associated",
  4: "quickFind",
  64: "lookup",
};

/** A column that a view's query or layout names. */
export interface ColumnUse {
  table: string;
  column: string;
  /** The table that a link through the column leads to. */
  target?: string;
  /** What a condition compares it with. */
  operator?: string;
  value?: string;
}

export type ViewRead = Omit<ViewPart, keyof Origin> & { uses: ColumnUse[] };

function filterUses(filter: XmlElement, table: string): ColumnUse[] {
  return findAll(filter, "condition")
    .filter(({ attributes }) => attributes.attribute && !attributes.entityname)
    .map((condition) => {
      const { attribute = "", operator, uitype, value = children(condition)[0]?.text } = condition.attributes;
      return { table, column: attribute, operator, value, target: uitype };
    });
}

/** What an `<entity>` or a `<link-entity>` names, with all that lies within it. */
function entityUses(entity: XmlElement): ColumnUse[] {
  const table = entity.attributes.name ?? "";
  return children(entity).flatMap((child) => {
    const { name = "", attribute, from = "", to = "" } = child.attributes;
    if (child.name === "filter") return filterUses(child, table);
    if (child.name !== "link-entity") return { table, column: attribute ?? name };
    return [
      { table, column: to, target: from === `${name}id` ? name : undefined },
      { table: name, column: from, target: to === `${table}id` ? table : undefined },
      ...entityUses(child),
    ];
  });
}

/** Reads a `<savedquery>` of `table`. */
export function readView(found: Found, table: string, languages: Languages): ViewRead {
  const fields = new Fields(found.element);
  const [fetch] = children(fields.child("fetchxml"));
  const [grid] = children(fields.child("layoutxml"));
  const columns = select(grid, "row/cell")
    .filter((cell) => cell.attributes.name && !flag(cell, "ishidden", false))
    .map(({ attributes: { name = "", width } }) => ({ name, width: Number(width) || undefined }));
  const findFilters = select(fetch, "entity/filter")
    .flatMap((filter) => [filter, ...select(filter, "filter")])
    .filter((filter) => flag(filter, "isquickfindfields", false));
  const conditions = select(fetch, "entity/filter").flatMap((filter) => filterUses(filter, table));
  const wanted = conditions.flatMap(({ column, operator, value }) =>
    value !== undefined && (operator === "eq" || operator === "in") ? [[column, value] as const] : [],
  );
  return {
    table,
    name: inLanguage(fields.translations("LocalizedNames"), languages)?.Label ?? "",
    id: plainGuid(fields.required("savedqueryid")),
    type: TYPES[fields.number("querytype") ?? 0] ?? "other",
    isDefault: fields.flag("isdefault") ?? false,
    fetchXml: fetch && sourceText(found, fetch),
    layoutXml: grid && sourceText(found, grid),
    columns,
    findColumns: [...new Set(findFilters.flatMap((filter) => filterUses(filter, table)).map(({ column }) => column))],
    wanted: Object.fromEntries(wanted),
    uses: [...select(fetch, "entity").flatMap(entityUses), ...columns.map(({ name }) => ({ table, column: name }))],
  };
}
