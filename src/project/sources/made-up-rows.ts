import { idOf } from "../../solution/door.js";
import { Catalog, type Column, type Lookup, type Row, type Table } from "../../testing/dataverse/door.js";
import type { Contents } from "./contents.js";
import { MADE_UP, madeUpValue, type RowFinder } from "./made-up-value.js";

const ROWS_PER_TABLE = 3;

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

function madeUpRow(table: Table, id: string, index: number, rowsOf: RowFinder): Row {
  // A row that is its own parent makes a walk up the hierarchy endless, so each points at the first, which has none.
  const targetsFor: RowFinder = (target) =>
    target === table.name ? rowsOf(target).slice(0, Math.sign(index)) : rowsOf(target);
  const isFilled = ({ name, canCreate, definition }: Column): boolean =>
    (canCreate || Number(definition.SourceType) > 0) && !PLATFORM_COLUMNS.has(name);
  const values = [...table.columns.values()]
    .filter(isFilled)
    .map((column) => [column.name, madeUpValue(column, index, targetsFor)] as const)
    .filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(values), ...madeUpName(table, index), [table.primaryId]: id };
}

function madeUpName({ primaryName = "", columns, label }: Table, index: number): Row {
  const column = columns.get(primaryName);
  if (!column) return {};
  const name = madeUpValue({ ...column, label, name: "", format: undefined }, index);
  const isPerson = primaryName === "fullname" && columns.has("firstname") && columns.has("lastname");
  return { [primaryName]: name, ...(isPerson && { firstname: MADE_UP, lastname: `${label} ${index + 1}` }) };
}

function environmentVariableRows({ environmentVariables }: Contents): Record<string, Row[]> {
  const entityType = "environmentvariabledefinition";
  return {
    [entityType]: environmentVariables.map(({ schemaName, displayName, type, defaultValue }) => ({
      environmentvariabledefinitionid: idOf(schemaName),
      schemaname: schemaName,
      displayname: displayName,
      type,
      defaultvalue: defaultValue,
    })),
    environmentvariablevalue: environmentVariables
      .filter(({ value }) => value !== undefined)
      .map(({ schemaName, value }) => ({
        environmentvariablevalueid: idOf(`${schemaName} value`),
        environmentvariabledefinitionid: { entityType, id: idOf(schemaName) },
        schemaname: schemaName,
        value,
      })),
  };
}

/**
 * The given rows, by default the project's, and a few made-up ones for each table that they do not mention. The result
 * is the same on every run. The solutions' environment variables become rows too.
 */
export function withMadeUpRows(contents: Contents, given: Record<string, Row[]> = contents.rows): SampleRows {
  const catalog = new Catalog(contents.metadata, true);
  const hasVariables = contents.environmentVariables.length > 0 && !given.environmentvariabledefinition;
  const known = { ...(hasVariables && environmentVariableRows(contents)), ...given };
  const empty = contents.metadata
    .filter(
      ({ LogicalName, IsIntersect }) =>
        !Object.hasOwn(known, LogicalName) && !IsIntersect && !LEFT_EMPTY.has(LogicalName),
    )
    .map(({ LogicalName }) => catalog.table(LogicalName));

  const lookups = new Map<string, Lookup[]>();
  for (const [entityType, rows] of Object.entries(known)) {
    const ids = rows
      .map((row) => row[catalog.find(entityType)?.primaryId ?? ""])
      .filter((id) => typeof id === "string");
    lookups.set(
      entityType,
      ids.map((id) => ({ entityType, id })),
    );
  }
  for (const { name } of empty) {
    const ids = Array.from({ length: ROWS_PER_TABLE }, (_, index) => idOf(`${MADE_UP} ${name} ${index}`));
    lookups.set(
      name,
      ids.map((id) => ({ entityType: name, id })),
    );
  }
  const rowsOf: RowFinder = (table) => lookups.get(table) ?? [];
  const madeUp = empty.map((table) => [
    table.name,
    rowsOf(table.name).map(({ id }, index) => madeUpRow(table, id, index, rowsOf)),
  ]);
  return { rows: { ...known, ...Object.fromEntries(madeUp) }, madeUpTables: empty.map(({ name }) => name) };
}
