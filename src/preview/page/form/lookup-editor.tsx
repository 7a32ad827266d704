import type { VNode } from "preact";
import type { Lookup } from "../../../testing/dataverse/door.js";
import { fire, searchLookup } from "../../../testing/xrm/door.js";
import { findForm, go } from "../route.js";
import { nameOf } from "../value-text.js";
import type { EditorProps } from "./editor.js";
import { Icon } from "../shell/icon.js";
import { RowSearch } from "../rows/row-search.js";

export function LookupEditor({ session, control, attribute, locked, aria }: EditorProps): VNode {
  const { form, project } = session;
  const { lookup, label } = control;
  const rows = (attribute.value ?? []) as Lookup[];
  const isList = attribute.facts.type === "partylist";
  const single = isList ? undefined : rows[0];
  const enter = (value: Lookup[]): void => session.enter(control, () => value);

  const search = (text: string): Promise<Lookup[]> =>
    searchLookup(form, control, text).catch((error: unknown) => {
      form.report(error);
      throw error;
    });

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
        detailOf={({ entityType }) =>
          lookup?.targets?.length === 1 ? undefined : form.backend?.table(entityType).label
        }
        onPick={(row) => enter(isList ? [...rows.filter(({ id }) => id !== row.id), row] : [row])}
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
