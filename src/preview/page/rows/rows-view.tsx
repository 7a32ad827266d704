import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Column, Lookup, Row, Table } from "../../../testing/dataverse/door.js";
import { gatherFacts, type GridState } from "../../../testing/xrm/door.js";
import type { Page } from "../page-state.js";
import { findForm, go } from "../route.js";
import { readRows } from "../server-calls.js";
import type { Session } from "../session.js";
import { valueText } from "../value-text.js";
import { Commands } from "../form/commands.js";
import { Icon } from "../shell/icon.js";
import { Notice } from "../shell/notice.js";
import { RowTable } from "./row-table.js";

/** The columns that the platform keeps itself come last. */
const BOOKKEEPING = /^(statecode|statuscode|owner|owning|created|modified|versionnumber)/;

interface ListedRow extends Lookup {
  values: Row;
}

/** Every stored row of a table, inactive ones too, with the main grid's commands. */
export function RowsView({ page, session, grid }: { page: Page; session: Session; grid: GridState }): VNode {
  const table = page.catalog.table(grid.table);
  const [rows, setRows] = useState<Row[]>();
  const lastWrite = [...page.exchanges.values()].findLast(({ method, status }) => method !== "GET" && status);

  useLayoutEffect(() => {
    let isCurrent = true;
    document.title = `${table.label} · Formwright preview`;
    readRows({ table: table.name }).then((stored) => isCurrent && setRows(stored), page.report);
    return () => void (isCurrent = false);
  }, [lastWrite?.id, grid.refreshes]);

  const listed = rows?.map((values): ListedRow => ({
    entityType: table.name,
    id: values[table.primaryId] as string,
    name: (values[table.primaryName ?? ""] as string | null) ?? undefined,
    values,
  }));
  const columns = filledColumns(table, rows ?? []).map((column) => {
    const facts = gatherFacts(column.name, column, [], []);
    return { ...column, textOf: ({ values }: ListedRow) => valueText(facts, values[column.name]) };
  });

  return (
    <>
      <div class="command-bar" role="toolbar" aria-label="Commands">
        {findForm(session.project, { table: table.name }) && (
          <button onClick={() => go({ table: table.name })}>
            <Icon name="add" /> New
          </button>
        )}
        <button onClick={() => grid.api.refresh()}>
          <Icon name="refresh" /> Refresh
        </button>
        <Commands session={session} grid={grid} />
      </div>
      <section class="notices" aria-label="Notifications">
        {[...session.form.appNotifications.values()].map(({ level, message }) => (
          <Notice level={level}>{message}</Notice>
        ))}
      </section>
      <div class="sheet">
        <div class="card rows" aria-busy={!listed}>
          <div class="title">
            <h1>{table.label}</h1>
            <p>
              {table.name}{" "}
              {listed && <span class="pill">{listed.length === 1 ? "1 row" : `${listed.length} rows`}</span>}
              {session.project.madeUpTables.includes(table.name) && (
                <span class="pill warning" title="The project has no sample rows for this table.">
                  Made-up rows
                </span>
              )}
            </p>
          </div>
          {listed && <RowTable session={session} grid={grid} label={table.label} rows={listed} columns={columns} />}
        </div>
      </div>
    </>
  );
}

function filledColumns({ columns, primaryId, primaryName }: Table, rows: Row[]): Column[] {
  const rank = ({ name }: Column): number => (name === primaryId ? 2 : Number(BOOKKEEPING.test(name)));
  return [...columns.values()]
    .filter(({ name }) => name !== primaryName && rows.some((row) => [row[name] ?? []].flat().length > 0))
    .sort((first, second) => rank(first) - rank(second));
}
