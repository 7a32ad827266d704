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

export type Route = FormRoute | RowsRoute;

/** Without an address, the project's first form, or else its users, whom every organisation has. */
export function readRoute({ forms, metadata }: ProjectView): Route {
  const { rows, table = forms[0]?.table, form, id, readOnly } = Object.fromEntries(new URL(location.href).searchParams);
  if (rows || !table) return { rows: rows || (metadata[0]?.LogicalName ?? "systemuser") };
  return { table, form, id, readOnly: readOnly === "true" };
}

export function addressOf(route: Route): string {
  const given = Object.entries(route).filter(([, value]) => value);
  return `/?${new URLSearchParams(given).toString().replaceAll("%2F", "/")}`;
}

export function findForm({ forms }: ProjectView, route: FormRoute): ProjectForm | undefined {
  return forms.find(({ table, file }) => table === route.table && file === (route.form ?? file));
}

/** Each form opens in a fresh page, so that no script's globals outlive it. */
export function go(route: Route): void {
  location.assign(addressOf(route));
}
