import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Lookup } from "../../../testing/dataverse/door.js";
import { bareId, type ControlState, quickViewLayout } from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { valueText } from "../value-text.js";

/** The columns of the row that a lookup points at. Scripts can read them once they are drawn, as on the platform. */
export function QuickView({ session: { form }, control }: { session: Session; control: ControlState }): VNode {
  const { backend } = form;
  const [target] = (control.attribute?.value as Lookup[] | null | undefined) ?? [];
  const table = target && backend?.findTable(target.entityType);
  const id = target && bareId(target.id);
  const layout = useMemo(() => table && quickViewLayout(form, control, table), [table]);
  useEffect(() => {
    if (table && id) backend?.readRow(table.name, id).then(() => form.changed(), form.report);
  }, [table, id]);

  const title = control.label || control.name;
  const row = table && id ? backend?.knownRow(table.name, id) : undefined;
  if (!layout || !row) {
    const reason = target && !layout ? "whose form is not in this project" : "with no row to show";
    return (
      <div class="stand-in" data-control={control.name}>
        {title} <small>Quick view, {reason}</small>
      </div>
    );
  }
  const fields = layout.definition.controls.flatMap(({ column, label, visible }) => {
    const facts = layout.columns.find(({ name }) => name === column);
    return facts && visible ? { label, text: valueText(facts, row[facts.name]) } : [];
  });
  return (
    <dl class="quick-view" aria-label={title} data-control={control.name}>
      {fields.map(({ label, text }) => (
        <div class="field">
          <dt class="label">{label}</dt>
          <dd class="editor">{text || "---"}</dd>
        </div>
      ))}
    </dl>
  );
}
