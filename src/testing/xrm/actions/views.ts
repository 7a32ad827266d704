import type { Column, Row, Table } from "../../dataverse/door.js";
import { children, findAll, flag, plainGuid, readXml, select, type XmlElement } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import { gatherFacts } from "../model/column-facts.js";
import type { FormState } from "../model/form-state.js";
import { type FormValue, fromRowValue } from "../model/values.js";
import type { ViewColumn, ViewRow } from "../model/view-row.js";
import type { ViewSource } from "../solution-parts.js";
import { defaultView, elementXml, fetchRows, listQuery, tagXml } from "./row-list.js";

const FORMATTED = "@OData.Community.Display.V1.FormattedValue";
const TARGET = "@Microsoft.Dynamics.CRM.lookuplogicalname";

/** A view that is ready to run. */
export interface View {
  table: Table;
  columns: ViewColumn[];
  /** The columns that a search compares with the typed text, if the view names any. */
  findColumns: string[];
  /** Its FetchXML, with further filters and links inside the `<entity>`. */
  query(restrictions: string): string;
}

export function savedView({ options: { views = [] } }: FormState, id: string): ViewSource | undefined {
  return views.find((view) => plainGuid(view.id) === plainGuid(id));
}

export function defaultViewOf(form: FormState, table: string, type: ViewSource["type"]): ViewSource | undefined {
  const views = form.options.views?.filter((view) => view.table === table && (view.type ?? "public") === type) ?? [];
  // Any public view may be a narrow one, whereas a table has the others for one purpose each.
  return views.find(({ isDefault }) => isDefault) ?? (type === "public" ? undefined : views[0]);
}

/** For a view that is not at hand: the active rows, by name. */
export function standInView(table: Table): View {
  const columns = toColumns([{ name: table.primaryName ?? "" }], new Map([["", table]]));
  return { table, columns, findColumns: [], query: (more) => listQuery(table, defaultView(table) + more) };
}

/** Columns that the metadata lacks are left out, since a solution's view often shows some of another solution. */
export function readView(backend: FormBackend, table: Table, source: ViewSource, subject: string): View {
  const fetch = readXml(source.fetchXml, `${subject}'s FetchXML`);
  const [entity] = select(fetch, "entity");
  if (entity?.attributes.name !== table.name) throw new Error(`${subject} must be a query of ${table.name}.`);
  const links = select(entity, "link-entity").filter(({ attributes }) => attributes.alias);
  const tables = new Map(links.map(({ attributes: { alias = "", name = "" } }) => [alias, backend.findTable(name)]));
  const columns = toColumns(layoutOf(source, entity), tables.set("", table));

  const read = (alias: string): string[] =>
    columns.filter(({ name, facts }) => name === qualified(alias, facts.name)).map(({ facts }) => facts.name);
  const attributes = (names: string[]): string => names.map((name) => `<attribute name="${name}"/>`).join("");
  const clausesOf = (parent: XmlElement): string =>
    children(parent)
      .filter((clause) => isClause(clause) && !isOnlyShown(backend, clause))
      .map((clause) => {
        if (clause.name === "filter") return withoutFindFilters(clause);
        if (clause.name !== "link-entity") return elementXml(clause);
        const { alias } = clause.attributes;
        return tagXml(clause, (alias ? attributes(read(alias)) : "") + clausesOf(clause));
      })
      .join("");
  const own = new Set([table.primaryId, table.primaryName ?? table.primaryId, ...read("")]);
  const content = attributes([...own]) + clausesOf(entity);
  return {
    table,
    columns,
    findColumns: findColumnsOf(entity),
    query: (more) => tagXml(fetch, tagXml(entity, content + more)),
  };
}

const qualified = (alias: string, column: string): string => (alias ? `${alias}.${column}` : column);
const isClause = ({ name }: XmlElement): boolean => name !== "attribute" && name !== "all-attributes";
const isFindFilter = (filter: XmlElement): boolean => flag(filter, "isquickfindfields", false);

/** An outer link only adds columns, so one to a table that is not at hand can go. */
function isOnlyShown(backend: FormBackend, { name, attributes }: XmlElement): boolean {
  return name === "link-entity" && attributes["link-type"] === "outer" && !backend.findTable(attributes.name ?? "");
}

/** Their conditions hold placeholders for the typed text. */
function withoutFindFilters(element: XmlElement): string {
  if (element.name !== "filter") return elementXml(element);
  return isFindFilter(element) ? "" : tagXml(element, children(element).map(withoutFindFilters).join(""));
}

function findColumnsOf(parent: XmlElement): string[] {
  return select(parent, "filter").flatMap((filter) =>
    isFindFilter(filter)
      ? findAll(filter, "condition").flatMap(({ attributes }) => attributes.attribute ?? [])
      : findColumnsOf(filter),
  );
}

function layoutOf({ layoutXml, name }: ViewSource, entity: XmlElement): { name: string; width?: number }[] {
  const cells = layoutXml?.trim() ? findAll(readXml(layoutXml, `The layout of the view ${name}`), "cell") : [];
  return (cells.length > 0 ? cells : select(entity, "attribute"))
    .filter((cell) => !flag(cell, "ishidden", false))
    .map(({ attributes }) => ({ name: attributes.name ?? "", width: Number(attributes.width) || undefined }));
}

function toColumns(cells: { name: string; width?: number }[], tables: Map<string, Table | undefined>): ViewColumn[] {
  return cells.flatMap(({ name, width }) => {
    const dot = name.lastIndexOf(".");
    const table = tables.get(name.slice(0, Math.max(dot, 0)));
    const column = table?.columns.get(name.slice(dot + 1));
    if (!table || !column?.canRead || column.type === "partylist" || column.name === table.primaryId) return [];
    const label = dot < 0 ? column.label : `${column.label} (${table.label})`;
    return { name, label, width, facts: gatherFacts(column.name, column, [], []) };
  });
}

export async function listViewRows(backend: FormBackend, view: View, restrictions: string): Promise<ViewRow[]> {
  const { table, columns } = view;
  return (await fetchRows(backend, table, view.query(restrictions))).map((row) => {
    const name = row[table.primaryName ?? ""] as string | undefined;
    const cells = columns.map((column) => [column.name, readCell(row, column)] as const);
    return {
      entityType: table.name,
      id: row[table.primaryId] as string,
      ...(name !== undefined && { name }),
      columns,
      values: Object.fromEntries(cells.map(([column, { value }]) => [column, value])),
      texts: Object.fromEntries(cells.map(([column, { text }]) => [column, text])),
    };
  });
}

function readCell(row: Row, { name, facts }: ViewColumn): { value: FormValue; text: string } {
  const property = name.includes(".") ? name : (facts as Column).property;
  const stored = row[property];
  if (stored === undefined || stored === null) return { value: null, text: "" };
  const text = String(row[property + FORMATTED] ?? stored);
  if (facts.type === "choices") return { value: String(stored).split(",").map(Number), text };
  const lookup = { id: stored, entityType: row[property + TARGET] ?? facts.targets?.[0], name: text };
  return { value: fromRowValue(facts, facts.type === "lookup" ? lookup : stored), text };
}
