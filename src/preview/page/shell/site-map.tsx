import type { VNode } from "preact";
import type { Page } from "../page-state.js";
import type { ProjectView } from "../../protocol.js";
import { addressOf, findForm } from "../route.js";
import { resetRows } from "../server-calls.js";

export function SiteMap({ page, project }: { page: Page; project: ProjectView }): VNode {
  const { route, catalog } = page;
  const openForm = route && "table" in route ? findForm(project, route) : undefined;
  const openTable = route && "rows" in route ? route.rows : undefined;
  const tables = catalog.definitions
    .map(({ LogicalName }) => catalog.table(LogicalName))
    .sort((first, second) => first.label.localeCompare(second.label));
  return (
    <nav class="site-map" aria-label="Project">
      <h2>Forms</h2>
      {project.forms.length === 0 && <p class="hint">List one under "forms" in the config.</p>}
      <ul aria-label="Forms">
        {project.forms.map((form) => (
          <li>
            <a href={addressOf({ table: form.table, form: form.file })} aria-current={form === openForm && "page"}>
              {form.name === form.table ? (catalog.find(form.table)?.label ?? form.name) : form.name}{" "}
              <small>{form.table}</small>
            </a>
          </li>
        ))}
      </ul>
      <h2>Rows</h2>
      <ul aria-label="Rows">
        {tables.map(({ name, label }) => (
          <li>
            <a href={addressOf({ rows: name })} title={name} aria-current={name === openTable && "page"}>
              {label}
            </a>
          </li>
        ))}
      </ul>
      <button class="plain" onClick={() => resetRows().catch(page.report)}>
        Reset to the sample rows
      </button>
    </nav>
  );
}
