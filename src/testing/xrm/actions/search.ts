import type { Lookup, Table } from "../../dataverse/door.js";
import { findAll, plainGuid, readXml } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import type { ControlState, LookupState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { referenceTo, type ViewRow } from "../model/view-row.js";
import { checkOfflineFetch } from "../offline/fetch-limits.js";
import { requireInProfile } from "../offline/profile.js";
import { messageOf, refuseName } from "../refusals.js";
import type { ViewSource } from "../solution-parts.js";
import { isPlatformError } from "../service-request.js";
import type { CustomFilter, LookupSearch } from "../mock-form.js";
import { fire } from "./events.js";
import { relatedRowsFilter } from "./related-rows-filter.js";
import { condition, elementXml } from "./row-list.js";
import { defaultViewOf, listViewRows, readView, savedView, standInView, type View } from "./views.js";

const PAGE_SIZE = 5000;

export function lookupOf(form: FormState, control: ControlState): LookupState {
  if (control.lookup) return control.lookup;
  const lookups = [...form.controls.values()].filter(({ lookup }) => lookup);
  return refuseName(
    "lookup control",
    control.name,
    lookups.map(({ name }) => name),
  );
}

const customView = ({ views, defaultView }: LookupState): ViewSource | undefined => views.get(plainGuid(defaultView));

/** Fires PreSearch. Only the filters that its handlers add before they return count, and for this search alone. */
export function preSearch(form: FormState, control: ControlState): LookupSearch {
  const lookup = lookupOf(form, control);
  const filters: CustomFilter[] = [];
  lookup.filters = filters;
  fire(form, lookup.onPreSearch, control.api);
  lookup.filters = undefined;
  const view = customView(lookup)?.fetchXml;
  return { control: control.name, filters, ...(view !== undefined && { view }) };
}

export async function searchLookup(
  form: FormState,
  control: ControlState,
  text: string,
  wanted?: string,
): Promise<Lookup[]> {
  return (await searchLookupRows(form, control, text, wanted)).map(referenceTo);
}

/** The rows that a lookup offers, with the columns of its view: a page of each table, and any named `wanted`. */
export async function searchLookupRows(
  form: FormState,
  control: ControlState,
  text: string,
  wanted?: string,
): Promise<ViewRow[]> {
  const lookup = lookupOf(form, control);
  const backend = form.requireBackend("a lookup's search");
  const search = preSearch(form, control);
  form.update(form, { lastSearch: search });

  // Metadata is often partial, and an owner or regarding lookup names many tables.
  const known = (lookup.targets ?? []).flatMap((name) => backend.findTable(name) ?? []);
  const local = known.filter(({ name }) => form.device?.hasNetwork === false && form.device.hasTable(name));
  const tables = local.length > 0 ? local : known;
  if (tables.length === 0)
    form.notGiven(`searching ${control.name}, as the organisation has none of its target tables`);
  const restrict = (table: Table): string => {
    const filters = search.filters.filter((filter) => (filter.table ?? table.name) === table.name);
    return filters.map(({ xml }) => checkedFilter(form, xml)).join("") + relatedRowsFilter(form, control, table);
  };
  const list = async (table: Table, filters: string): Promise<ViewRow[]> => {
    const page = await searchTable(form, lookup, table, filters, text);
    if (!wanted || !table.primaryName || page.length < PAGE_SIZE) return page;
    const byName = `<filter>${condition(table.primaryName, "eq", wanted)}</filter>`;
    const named = await searchTable(form, lookup, table, filters + byName, text);
    return [...page.filter((row) => referenceTo(row).name !== wanted), ...named];
  };
  try {
    const lists = tables.map((table) => [table, restrict(table)] as const);
    return (await Promise.all(lists.map(([table, filters]) => list(table, filters)))).flat();
  } catch (cause) {
    if (!isPlatformError(cause)) throw cause;
    throw new Error(`The search of ${control.name} failed: ${cause.message}`, { cause });
  }
}

async function searchTable(
  form: FormState,
  lookup: LookupState,
  table: Table,
  filters: string,
  text: string,
): Promise<ViewRow[]> {
  const backend = form.requireBackend("a lookup's search");
  if (form.device?.hasTable(table.name)) checkOfflineFetch(form, table, `<filter>${filters}</filter>`);
  else if (form.device?.hasNetwork === false) requireInProfile(form, table.name);
  const list = (view: View): Promise<ViewRow[]> => {
    const findColumns = view.findColumns.length > 0 ? view.findColumns : quickFindColumns(form, backend, table);
    return listViewRows(backend, view, filters + findFilter(table, findColumns, text));
  };
  const custom = customView(lookup);
  if (custom?.table === table.name) return list(readView(backend, table, custom, "The custom view"));
  const chosen = savedView(form, lookup.defaultView ?? "");
  const source = chosen?.table === table.name ? chosen : defaultViewOf(form, table.name, "lookup");
  if (!source) return list(standInView(table));
  try {
    return await list(readView(backend, table, source, `The view ${source.name}`));
  } catch (error) {
    // If the stand-in fails too, the fault lies with the script's filters and not with the view.
    const rows = await list(standInView(table));
    const message = `The view ${source.name} cannot run, so all active rows are offered: ${messageOf(error)}`;
    form.warn(message, { kind: "not-given" });
    return rows;
  }
}

function quickFindColumns(form: FormState, backend: FormBackend, table: Table): string[] {
  const source = defaultViewOf(form, table.name, "quickFind");
  return source ? readView(backend, table, source, `The view ${source.name}`).findColumns : [];
}

export function checkedFilter(form: FormState, xml: string): string {
  const filter = readXml(xml, `The custom filter ${xml}`.trim());
  if (filter.name !== "filter") throw new Error(`A custom filter must be a <filter>, not a <${filter.name}>.`);
  if (!form.assume.linkEntityInCustomFilter && findAll(filter, "link-entity").length > 0) {
    form.notSimulated(
      "a <link-entity> in a custom filter, which Microsoft does not document. " +
        "Use a custom view, or set assume.linkEntityInCustomFilter.",
    );
  }
  return elementXml(filter);
}

export function nameFilter(table: Table, text: string): string {
  return findFilter(table, [], text);
}

/** A search matches the start of the name or of a find column, and `*` is the user's wildcard. */
function findFilter({ primaryName = "", columns }: Table, findColumns: string[], text: string): string {
  const typed = text.trim();
  const pattern = `${typed.replace(/[%_[]/g, "[$&]").replaceAll("*", "%")}%`;
  const conditions = [...new Set([primaryName, ...findColumns])].flatMap((name) => {
    const type = columns.get(name)?.type ?? "other";
    if (type === "text" || type === "memo") return condition(name, "like", pattern);
    if (type === "lookup" || type === "choice") return condition(`${name}name`, "like", pattern);
    return type === "integer" && /^-?\d{1,9}$/.test(typed) ? condition(name, "eq", typed) : [];
  });
  return typed && conditions.length > 0 ? `<filter type="or">${conditions.join("")}</filter>` : "";
}
