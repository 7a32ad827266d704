import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Lookup } from "../../../testing/dataverse/door.js";
import { checkedFilter, defaultView, listQuery, listRows, nameFilter } from "../../../testing/xrm/door.js";
import type { OpenDialog } from "../dialog-stack.js";
import type { Session } from "../session.js";
import { nameOf } from "../value-text.js";
import { DialogFrame } from "./dialog-frame.js";
import { Icon } from "../shell/icon.js";
import { RowSearch } from "../rows/row-search.js";

/** The dialog of `Xrm.Utility.lookupObjects`. */
export function LookupDialog({ session: { form }, dialog }: { session: Session; dialog: OpenDialog }): VNode {
  const { entityTypes, filters = [], allowMultiSelect } = dialog.options as unknown as Xrm.LookupOptions;
  const [chosen, setChosen] = useState<Lookup[]>([]);
  const without = (row: Lookup): Lookup[] => chosen.filter(({ id }) => id !== row.id);

  async function search(text: string): Promise<Lookup[]> {
    const backend = form.requireBackend("lookupObjects");
    const lists = entityTypes.map((name) => {
      const table = backend.table(name);
      const own = filters.filter(({ entityLogicalName }) => (entityLogicalName ?? name) === name);
      const restrictions =
        own.map(({ filterXml }) => checkedFilter(form, filterXml)).join("") + nameFilter(table, text);
      return listRows(backend, table, listQuery(table, defaultView(table) + restrictions));
    });
    return (await Promise.all(lists)).flat();
  }

  const buttons = (
    <>
      <button class="primary" disabled={chosen.length === 0} onClick={() => dialog.close(chosen)}>
        Add
      </button>
      <button onClick={() => dialog.close()}>Cancel</button>
    </>
  );
  return (
    <DialogFrame title="Look up rows" buttons={buttons} onCancel={dialog.close}>
      <div class="box lookup list">
        {chosen.map((row) => (
          <span class="tag">
            {nameOf(row)}
            <button aria-label={`Remove ${nameOf(row)}`} onClick={() => setChosen(without(row))}>
              <Icon name="clear" />
            </button>
          </span>
        ))}
        <RowSearch
          text=""
          input={{ "aria-label": "Rows" }}
          search={search}
          detailOf={({ entityType }) => (entityTypes.length > 1 ? form.backend?.table(entityType).label : undefined)}
          onPick={(row) => setChosen(allowMultiSelect ? [...without(row), row] : [row])}
        />
      </div>
    </DialogFrame>
  );
}
