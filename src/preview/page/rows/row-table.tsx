import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Lookup } from "../../../testing/dataverse/door.js";
import { type GridState, selectRows } from "../../../testing/xrm/door.js";
import { addressOf, findForm } from "../route.js";
import type { Session } from "../session.js";
import { nameOf } from "../value-text.js";

const PAGE_SIZE = 100;

interface RowTableProps<Item extends Lookup> {
  session: Session;
  grid: GridState;
  label: string;
  rows: Item[];
  /** Those after the name. */
  columns?: { name: string; label: string; textOf(row: Item): string }[];
}

/** Rows to select for a command, or to open. */
export function RowTable<Item extends Lookup>({
  session,
  grid,
  label,
  rows,
  columns = [],
}: RowTableProps<Item>): VNode {
  const { form, project } = session;
  const [limit, setLimit] = useState(PAGE_SIZE);
  if (rows.length === 0) return <p class="hint">No rows.</p>;

  const table = form.backend?.findTable(grid.table);
  const hasForm = findForm(project, { table: grid.table }) !== undefined;
  const selectedIds = new Set(grid.selected.map(({ id }) => id));
  const isSelected = ({ id }: Lookup): boolean => selectedIds.has(id);
  const select = (chosen: Lookup[]): void =>
    selectRows(
      form,
      grid,
      chosen.map(({ entityType, id, name }) => ({ entityType, id, name })),
    );

  return (
    <div class="row-table">
      <table aria-label={label}>
        <thead>
          <tr>
            <td>
              <input
                type="checkbox"
                aria-label="Select all rows"
                checked={rows.every(isSelected)}
                onChange={({ currentTarget }) => select(currentTarget.checked ? rows : [])}
              />
            </td>
            <th scope="col">{table?.columns.get(table.primaryName ?? "")?.label ?? "Name"}</th>
            {columns.map((column) => (
              <th scope="col" title={column.name}>
                {column.label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, limit).map((row) => (
            <tr key={row.id}>
              <td>
                <input
                  type="checkbox"
                  aria-label={`Select ${nameOf(row)}`}
                  checked={isSelected(row)}
                  onChange={() => select(rows.filter((other) => isSelected(other) !== (other === row)))}
                />
              </td>
              <th scope="row">
                {hasForm ? <a href={addressOf({ table: grid.table, id: row.id })}>{nameOf(row)}</a> : nameOf(row)}
              </th>
              {columns.map(({ textOf }) => (
                <td title={textOf(row)}>{textOf(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button class="plain" onClick={() => setLimit(limit + PAGE_SIZE)}>
          Show more ({rows.length - limit} left)
        </button>
      )}
    </div>
  );
}
