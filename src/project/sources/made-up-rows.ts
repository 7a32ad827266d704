import { grouped, idOf, plainGuid, type ViewPart } from "../../solution/door.js";
import { isGuid } from "../../runtime/door.js";
import { Catalog, type Column, type Lookup, PARTY_ROLES, type Row, type Table } from "../../testing/dataverse/door.js";
import type { Contents } from "./contents.js";
import { MADE_UP, madeUpValue, type RowFinder } from "./made-up-value.js";
import { withSolutionRows } from "./solution-rows.js";

const ROWS_PER_TABLE = 3;
/** A project can have thousands of sample rows, of which made-up ones point at only the first. */
const MOST_TARGETS = 20;

/** Rows of these would say something about the organisation that a script acts on. */
const LEFT_EMPTY = new Set(["activityparty", "environmentvariabledefinition", "environmentvariablevalue"]);

/** The organisation gives these their usual values. */
const PLATFORM_COLUMNS = new Set(
  `statecode statuscode ownerid overriddencreatedon importsequencenumber timezoneruleversionnumber
  utcconversiontimezonecode processid stageid traversedpath isdisabled`.split(/\s+/),
);

export interface SampleRows {
  /** As `createDataverse` takes them. */
  rows: Record<string, Row[]>;
  /** The tables whose rows are made up. */
  madeUpTables: string[];
}

function madeUpId(table: string, index: number): string {
  return idOf(`${MADE_UP} ${table} ${index}`);
}

function madeUpRow(table: Table, index: number, rowsOf: RowFinder): Row {
  // A row that is its own parent makes a walk up the hierarchy endless, so each points at the first, which has none.
  const targetsFor: RowFinder = (target) =>
    target === table.name ? rowsOf(target).slice(0, Math.sign(index)) : rowsOf(target);
  const isFilled = ({ name, type, canCreate, definition }: Column): boolean =>
    (canCreate || Number(definition.SourceType) > 0) &&
    !PLATFORM_COLUMNS.has(name) &&
    (type !== "partylist" || PARTY_ROLES.has(name));
  const values = [...table.columns.values()]
    .filter(isFilled)
    .map((column) => [column.name, madeUpValue(column, index, targetsFor)] as const)
    .filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(values), ...madeUpName(table, index), [table.primaryId]: madeUpId(table.name, index) };
}

function madeUpName({ primaryName = "", columns, label }: Table, index: number): Row {
  const column = columns.get(primaryName);
  if (!column) return {};
  const name = madeUpValue({ ...column, label, name: "", format: undefined }, index);
  const isPerson = primaryName === "fullname" && columns.has("firstname") && columns.has("lastname");
  return { [primaryName]: name, ...(isPerson && { firstname: MADE_UP, lastname: `${label} ${index + 1}` }) };
}

/** The values that a view asks for, as far as a row can simply be given them. */
function valuesFor({ wanted }: ViewPart, table: Table): Row {
  const values = Object.entries(wanted).flatMap(([name, text]): [string, unknown][] => {
    const type = table.columns.get(name)?.type;
    if (type === "boolean") return [[name, text === "1" || text === "true"]];
    if (type === "text") return [[name, text]];
    const [entityType] = table.columns.get(name)?.targets ?? [];
    if (type === "lookup") return entityType && isGuid(text) ? [[name, { entityType, id: plainGuid(text) }]] : [];
    const isNumber = (type === "choice" || type === "integer") && /^-?\d+$/.test(text);
    // A status brings its state, and a new row is in the first state anyway.
    const isImplied = name === "statecode" && (text === "0" || "statuscode" in wanted);
    const isOption = table.columns.get(name)?.options?.some(({ value }) => value === Number(text)) ?? true;
    return isNumber && isOption && !isImplied ? [[name, Number(text)]] : [];
  });
  return Object.fromEntries(values);
}

/** The views that lookups search, by table. */
function lookupViews({ forms, views }: Contents): Map<string, ViewPart[]> {
  const named = new Set(
    forms.flatMap(({ xml }) => xml.toLowerCase().match(/(?<=<defaultviewid>\{?)[\da-f-]{36}/g) ?? []),
  );
  return grouped(
    views.filter(({ id, type }) => type === "lookup" || named.has(id)),
    ({ table }) => table,
  );
}

/** What sets each of a table's rows apart: nothing for the first few, and then one for each view with a filter. */
function variationsOf(table: Table, views: ViewPart[]): Row[] {
  const filtered = views.map((view) => valuesFor(view, table)).filter((values) => Object.keys(values).length > 0);
  const distinct = new Map(filtered.map((values) => [JSON.stringify(values), values]));
  return [...Array.from({ length: ROWS_PER_TABLE }, () => ({})), ...distinct.values()];
}

interface Plan {
  table: Table;
  variations: Row[];
}

function plannedIds({ table, variations }: Plan): unknown[] {
  return variations.map((values, index) => values[table.primaryId] ?? madeUpId(table.name, index));
}

/** A view can ask for rows that point at one of the team's own. That is made up too, unless its table's are given. */
function planNamedRows(planned: Plan[], givenIds: Map<string, unknown[]>): void {
  for (const values of planned.flatMap(({ variations }) => variations)) {
    for (const [column, value] of Object.entries(values)) {
      if (typeof value !== "object") continue;
      const { entityType, id } = value as Lookup;
      const plan = planned.find(({ table }) => table.name === entityType);
      const ids = plan ? plannedIds(plan) : (givenIds.get(entityType) ?? []);
      if (ids.some((other) => plainGuid(String(other)) === id)) continue;
      if (plan) plan.variations.push({ [plan.table.primaryId]: id });
      else delete values[column];
    }
  }
}

/** A key's column can have too few values to go round. Rows without a value in it do not clash. */
function keepKeysApart(rows: Row[], { keys }: Table): void {
  for (const { columns } of keys) {
    const seen = new Set<string>();
    for (const row of rows) {
      const key = JSON.stringify(columns.map((column) => row[column]));
      if (seen.has(key)) for (const column of columns) row[column] = null;
      seen.add(key);
    }
  }
}

/**
 * The given rows, by default the project's, those of its solutions, and a few made-up ones for each other table. The
 * result is the same on every run.
 */
export function withMadeUpRows(contents: Contents, given: Record<string, Row[]> = contents.rows): SampleRows {
  const catalog = new Catalog(contents.metadata, true);
  const known = withSolutionRows(contents, given);
  const views = lookupViews(contents);
  const planned = contents.metadata
    .filter(
      ({ LogicalName: name, IsIntersect }) => !Object.hasOwn(known, name) && !IsIntersect && !LEFT_EMPTY.has(name),
    )
    .map(({ LogicalName }) => catalog.table(LogicalName))
    .map((table) => ({ table, variations: variationsOf(table, views.get(table.name) ?? []) }));

  const ids = new Map<string, unknown[]>(
    Object.entries(known).map(([name, rows]) => [name, rows.map((row) => row[catalog.find(name)?.primaryId ?? ""])]),
  );
  planNamedRows(planned, ids);
  for (const plan of planned) ids.set(plan.table.name, plannedIds(plan));
  const rowsOf: RowFinder = (entityType) =>
    ids
      .get(entityType)
      ?.slice(0, MOST_TARGETS)
      .flatMap((id) => (typeof id === "string" ? { entityType, id } : [])) ?? [];
  const madeUp = planned.map(({ table, variations }) => {
    const rows = variations.map((values, index) => ({ ...madeUpRow(table, index, rowsOf), ...values }));
    keepKeysApart(rows, table);
    return [table.name, rows] as const;
  });
  return { rows: { ...known, ...Object.fromEntries(madeUp) }, madeUpTables: madeUp.map(([name]) => name) };
}
