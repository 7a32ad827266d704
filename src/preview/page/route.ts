import type { ProjectForm, ProjectView } from "../protocol.js";

/** A row on a form. Without `id` it is a new one; without `form` the table's first form shows it. */
export interface FormRoute {
  table: string;
  form?: string;
  id?: string;
  readOnly?: boolean;
}

/** A table's stored rows. */
export interface RowsRoute {
  rows: string;
}

/** An HTML web resource by itself: its name, and perhaps a query string. */
export interface PageRoute {
  page: string;
}

export type Route = FormRoute | RowsRoute | PageRoute;

/** Without an address, the project's first form, or else its users, whom every organisation has. */
export function readRoute({ forms, metadata }: ProjectView): Route {
  const parameters = Object.fromEntries(new URL(location.href).searchParams);
  const { page, rows, table = forms[0]?.table, form, id, readOnly } = parameters;
  if (page) return { page };
  if (rows || !table) return { rows: rows || (metadata[0]?.LogicalName ?? "systemuser") };
  return { table, form, id, readOnly: readOnly === "true" };
}

export function addressOf(route: Route): string {
  const given = Object.entries(route).filter(([, value]) => value);
  return `/?${new URLSearchParams(given).toString().replaceAll("%2F", "/")}`;
}

export function findForm({ forms }: ProjectView, { table, form }: FormRoute): ProjectForm | undefined {
  const ofTable = forms.filter((known) => known.table === table);
  if (form === undefined) return ofTable[0];
  const wanted = form.replace(/^\{|\}$/g, "").toLowerCase();
  return (
    ofTable.find(({ key }) => key === form) ??
    ofTable.find(({ id, listedName }) => [id, listedName.toLowerCase()].includes(wanted)) ??
    ofTable.find(({ name }) => name.toLowerCase() === wanted)
  );
}

/** Each form opens in a fresh page, so that no script's globals outlive it. */
export function go(route: Route): void {
  location.assign(addressOf(route));
}
