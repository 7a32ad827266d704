import type { Lookup, Table } from "../../dataverse/door.js";
import { children, escapeXml, findAll, plainGuid, readXml, select, type XmlElement } from "../../../solution/door.js";
import type { ControlState, LookupState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { refuseName } from "../refusals.js";
import { isPlatformError } from "../service-request.js";
import type { CustomFilter, LookupSearch } from "../mock-form.js";
import { fire } from "./events.js";
import { condition, defaultView, listQuery, listRows } from "./row-list.js";

function lookupOf(form: FormState, control: ControlState): LookupState {
  if (control.lookup) return control.lookup;
  const lookups = [...form.controls.values()].filter(({ lookup }) => lookup);
  return refuseName(
    "lookup control",
    control.name,
    lookups.map(({ name }) => name),
  );
}

const currentView = ({ views, defaultView }: LookupState): { table: string; fetchXml: string } | undefined =>
  views.get(plainGuid(defaultView));

/** Fires PreSearch. Only the filters that its handlers add before they return count, and for this search alone. */
export function preSearch(form: FormState, control: ControlState): LookupSearch {
  const lookup = lookupOf(form, control);
  const filters: CustomFilter[] = [];
  lookup.filters = filters;
  fire(form, lookup.onPreSearch, control.api);
  lookup.filters = undefined;
  const view = currentView(lookup)?.fetchXml;
  return { control: control.name, filters, ...(view !== undefined && { view }) };
}

export async function searchLookup(form: FormState, control: ControlState, text: string): Promise<Lookup[]> {
  const lookup = lookupOf(form, control);
  const backend = form.requireBackend("a lookup's search");
  const search = preSearch(form, control);
  form.update(form, { lastSearch: search });

  // Metadata is often partial, and an owner or regarding lookup names many tables.
  const tables = (lookup.targets ?? []).flatMap((name) => backend.findTable(name) ?? []);
  if (tables.length === 0)
    form.notGiven(`searching ${control.name}, as the organisation has none of its target tables`);
  const view = currentView(lookup);
  try {
    const lists = tables.map((table) => {
      const filters = search.filters.filter((filter) => (filter.table ?? table.name) === table.name);
      const restrictions =
        filters.map(({ xml }) => checkedFilter(form, xml)).join("") +
        relatedRowsFilter(form, control, table) +
        nameFilter(table, text);
      return view?.table === table.name
        ? { table, query: customViewQuery(table, view.fetchXml, restrictions) }
        : { table, query: listQuery(table, defaultView(table) + restrictions) };
    });
    return (await Promise.all(lists.map(({ table, query }) => listRows(backend, table, query)))).flat();
  } catch (cause) {
    if (!isPlatformError(cause)) throw cause;
    throw new Error(`The search of ${control.name} failed: ${cause.message}`, { cause });
  }
}

export function checkedFilter(form: FormState, xml: string): string {
  const filter = readXml(xml, `The custom filter ${xml}`);
  if (filter.name !== "filter") throw new Error(`A custom filter must be a <filter>, not a <${filter.name}>.`);
  if (!form.assume.linkEntityInCustomFilter && findAll(filter, "link-entity").length > 0) {
    form.notSimulated(
      "a <link-entity> in a custom filter, which Microsoft does not document. " +
        "Use a custom view, or set assume.linkEntityInCustomFilter.",
    );
  }
  return toXml(filter);
}

/** A search matches the start of the name, and `*` is the user's wildcard. */
export function nameFilter({ primaryName }: Table, text: string): string {
  const pattern = text.trim().replace(/[%_[]/g, "[$&]").replaceAll("*", "%");
  return pattern && primaryName ? `<filter>${condition(primaryName, "like", `${pattern}%`)}</filter>` : "";
}

/** The designer's "only show records where", which restricts nothing while the column it depends on is empty. */
function relatedRowsFilter(form: FormState, { name, definition }: ControlState, table: Table): string {
  const relationshipName = definition.parameters.get("FilterRelationshipName");
  if (!relationshipName) return "";
  const relationship = table.definition.ManyToOneRelationships?.find(
    ({ SchemaName }) => SchemaName.toLowerCase() === relationshipName.toLowerCase(),
  );
  const [owner, column = ""] = definition.parameters.get("DependentAttributeName")?.split(".") ?? [];
  const source = owner === form.options.table ? form.attributes.get(column) : undefined;
  if (!relationship || !source) form.notGiven(`the related rows filter of ${name} through ${relationshipName}`);
  const [parent] = (source.value ?? []) as Lookup[];
  return parent ? `<filter>${condition(relationship.ReferencingAttribute, "eq", parent.id)}</filter>` : "";
}

function customViewQuery(table: Table, fetchXml: string, restrictions: string): string {
  const fetch = readXml(fetchXml, "The custom view's FetchXML");
  const [entity] = select(fetch, "entity");
  if (entity?.attributes.name !== table.name) throw new Error(`The custom view must be a query of ${table.name}.`);
  const clauses = children(entity).filter(({ name }) => name !== "attribute" && name !== "all-attributes");
  return listQuery(table, clauses.map(toXml).join("") + restrictions, attributesXml(fetch));
}

function toXml(element: XmlElement): string {
  const content = children(element).map(toXml).join("") || escapeXml(element.text);
  return `<${element.name}${attributesXml(element)}>${content}</${element.name}>`;
}

function attributesXml({ attributes }: XmlElement): string {
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escapeXml(value)}"`)
    .join("");
}
