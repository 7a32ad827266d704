import type { VNode } from "preact";
import type { Lookup } from "../../../testing/dataverse/door.js";
import { fire, searchLookupRows, type ViewRow } from "../../../testing/xrm/door.js";
import { findForm, go } from "../route.js";
import { nameOf } from "../value-text.js";
import type { EditorProps } from "./editor.js";
import { Icon } from "../shell/icon.js";
import { RowSearch } from "../rows/row-search.js";

/** The platform shows the name, and the view's next two columns beneath it. */
const DETAIL_COLUMNS = 2;

export function LookupEditor({ session, control, attribute, locked, aria }: EditorProps): VNode {
  const { form, project } = session;
  const { lookup, label } = control;
  const rows = (attribute.value ?? []) as Lookup[];
  const isList = attribute.facts.type === "partylist";
  const single = isList ? undefined : rows[0];
  const enter = (value: Lookup[]): void => session.enter(control, () => value);

  const search = (text: string): Promise<ViewRow[]> =>
    searchLookupRows(form, control, text).catch((error: unknown) => {
      form.report(error);
      throw error;
    });

  function detailOf({ entityType, columns, texts }: ViewRow): string {
    const table = form.backend?.table(entityType);
    const others = columns.filter(({ name }) => name !== table?.primaryName).slice(0, DETAIL_COLUMNS);
    const tableLabel = lookup?.targets?.length === 1 ? undefined : table?.label;
    return [tableLabel, ...others.map(({ name }) => texts[name])].filter(Boolean).join(" · ");
  }

  const hasForm = (row: Lookup): boolean => findForm(project, { table: row.entityType }) !== undefined;
  const canOpen = (row: Lookup): boolean => hasForm(row) || Boolean(lookup?.onTagClick.size);
  function openRow(row: Lookup): void {
    if (!lookup) return;
    let isPrevented = false;
    fire(form, lookup.onTagClick, control.api, {
      getTagValue: () => ({ ...form.spellLookup(row), fieldName: attribute.name }),
      isDefaultPrevented: () => isPrevented,
      preventDefault: () => void (isPrevented = true),
    });
    if (!isPrevented && hasForm(row)) go({ table: row.entityType, id: row.id });
  }

  return (
    <div class={`box lookup ${isList ? "list" : ""}`}>
      {isList &&
        rows.map((row) => (
          <span class="tag">
            {nameOf(row)}
            {!locked && (
              <button aria-label={`Remove ${nameOf(row)}`} onClick={() => enter(rows.filter((other) => other !== row))}>
                <Icon name="clear" />
              </button>
            )}
          </span>
        ))}
      <RowSearch
        text={single ? nameOf(single) : ""}
        locked={locked}
        input={aria}
        search={search}
        detailOf={detailOf}
        onPick={({ entityType, id, name }) =>
          enter([...(isList ? rows.filter((row) => row.id !== id) : []), { entityType, id, name }])
        }
        onEmptied={isList ? undefined : () => enter([])}
      />
      {single && canOpen(single) && (
        <button aria-label={`Open ${nameOf(single)}`} onClick={() => openRow(single)}>
          <Icon name="open" />
        </button>
      )}
      {single && !locked && (
        // The keyboard clears it by deleting the text, and so moves from one field to the next in one step.
        <button aria-label={`Clear ${label}`} tabIndex={-1} onClick={() => enter([])}>
          <Icon name="clear" />
        </button>
      )}
      {!single && !locked && <Icon name="search" />}
    </div>
  );
}
