import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Catalog } from "../../../testing/dataverse/door.js";
import type { ProjectForm, ProjectView } from "../../protocol.js";
import type { Page } from "../page-state.js";
import { addressOf, findForm } from "../route.js";
import { resetRows } from "../server-calls.js";
import { STORAGE_KEYS } from "../tab-memory.js";

type Matcher = (...texts: string[]) => boolean;

/** Every word that was typed is somewhere in the texts. */
function matcherFor(search: string): Matcher {
  const words = search.toLowerCase().split(/\s+/);
  return (...texts) => words.every((word) => texts.some((text) => text.toLowerCase().includes(word)));
}

const labelOf = (catalog: Catalog, table: string): string => catalog.find(table)?.label ?? table;

export function SiteMap({ page, project }: { page: Page; project: ProjectView }): VNode {
  // Each form opens in a fresh page, which should show the list as it was left.
  const [search, setSearch] = useState(sessionStorage.getItem(STORAGE_KEYS.search) ?? "");
  useLayoutEffect(() => sessionStorage.setItem(STORAGE_KEYS.search, search), [search]);
  useLayoutEffect(
    () => document.querySelector(".site-map [aria-current=page]")?.scrollIntoView({ block: "center" }),
    [page.route],
  );

  const matches = matcherFor(search);
  const forms = project.forms.filter(({ name, table }) => matches(name, table, labelOf(page.catalog, table)));
  const scripted = forms.filter((form) => form.scripted);
  const others = forms.filter((form) => !form.scripted);
  return (
    <nav class="site-map" aria-label="Project">
      <input
        class="box"
        type="search"
        placeholder="Find a form or table"
        aria-label="Find a form or table"
        value={search}
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
      />
      <div class="lists">
        {project.forms.length === 0 && <p class="hint">No forms. List one under "forms" in the config.</p>}
        <FormList page={page} project={project} title="Forms with scripts" forms={scripted} />
        <FormList page={page} project={project} title={scripted.length > 0 ? "Other forms" : "Forms"} forms={others} />
        <PageList page={page} project={project} matches={matches} />
        <TableList page={page} matches={matches} />
      </div>
      <button class="plain" onClick={() => resetRows().catch(page.report)}>
        Reset to the sample rows
      </button>
    </nav>
  );
}

interface FormListProps {
  page: Page;
  project: ProjectView;
  title: string;
  forms: ProjectForm[];
}

function FormList({ page: { route, catalog }, project, title, forms }: FormListProps): VNode | null {
  if (forms.length === 0) return null;
  const openForm = route && "table" in route ? findForm(project, route) : undefined;
  const tables = [...new Set(forms.map(({ table }) => table))]
    .map((name) => ({ name, label: labelOf(catalog, name) }))
    .sort((first, second) => first.label.localeCompare(second.label));
  return (
    <>
      <h2>
        {title} <span class="pill">{forms.length}</span>
      </h2>
      <ul aria-label={title}>
        {tables.map(({ name, label }) => (
          <li key={name}>
            <h3 title={name}>{label}</h3>
            {forms
              .filter(({ table }) => table === name)
              .map((form) => (
                <a
                  class="form"
                  href={addressOf({ table: name, form: form.key })}
                  aria-label={`${form.name} ${name}`}
                  title={form.name}
                  aria-current={form === openForm && "page"}
                >
                  {form.name === name ? label : form.name}
                  {form.type === "quickCreate" && <small> quick create</small>}
                </a>
              ))}
          </li>
        ))}
      </ul>
    </>
  );
}

function PageList({
  page: { route },
  project,
  matches,
}: {
  page: Page;
  project: ProjectView;
  matches: Matcher;
}): VNode | null {
  const pages = project.webResources.filter(({ name, type }) => type === "html" && matches(name));
  if (pages.length === 0) return null;
  return (
    <>
      <h2>
        Pages <span class="pill">{pages.length}</span>
      </h2>
      <ul aria-label="Pages">
        {pages.map(({ name }) => (
          <li key={name}>
            <a
              href={addressOf({ page: name })}
              title={name}
              aria-current={route && "page" in route && route.page === name && "page"}
            >
              {name}
            </a>
          </li>
        ))}
      </ul>
    </>
  );
}

function TableList({ page: { route, catalog }, matches }: { page: Page; matches: Matcher }): VNode {
  const openTable = route && "rows" in route ? route.rows : undefined;
  const tables = catalog.definitions
    .map(({ LogicalName }) => catalog.table(LogicalName))
    .filter(({ name, label }) => matches(name, label))
    .sort((first, second) => first.label.localeCompare(second.label));
  return (
    <>
      <h2>
        Rows <span class="pill">{tables.length}</span>
      </h2>
      <ul aria-label="Rows">
        {tables.map(({ name, label }) => (
          <li key={name}>
            <a href={addressOf({ rows: name })} title={name} aria-current={name === openTable && "page"}>
              {label}
            </a>
          </li>
        ))}
      </ul>
    </>
  );
}
