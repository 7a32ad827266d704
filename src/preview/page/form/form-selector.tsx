import type { VNode } from "preact";
import { go } from "../route.js";
import type { Session } from "../session.js";

/** The form's name, and the table's other main forms unless a script has hidden them. */
export function FormSelector({ session: { form, listed, project } }: { session: Session }): VNode | null {
  const { table } = form.options;
  const hidden = new Set(form.formItems.filter(({ visible }) => !visible).map(({ id }) => id));
  const offered = project.forms.filter(
    (other) => other === listed || (other.table === table && other.type === "main" && !hidden.has(other.id)),
  );
  if (form.isQuickCreate) return <span>· Quick create: {listed?.name}</span>;
  if (offered.length < 2) return form.definition.name ? <span>· {form.definition.name}</span> : null;
  return (
    <select
      aria-label="Form"
      value={listed?.key}
      onChange={({ currentTarget }) => go({ table, form: currentTarget.value, id: form.id, readOnly: form.readOnly })}
    >
      {offered.map(({ key, name }) => (
        <option value={key}>{name}</option>
      ))}
    </select>
  );
}
