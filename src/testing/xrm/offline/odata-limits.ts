import type { Column, Table } from "../../dataverse/door.js";
import type { FormState } from "../model/form-state.js";
import { refuseOffline } from "./offline-error.js";
import { requireInProfile } from "./profile.js";

const OPTIONS = ["$select", "$filter", "$orderby", "$top", "$expand"];
const FETCH_ONLY_TYPES = ["choices", "file", "image", "partylist", "other"];
/** Text in quotes, or a name with the path or the comparison with null that follows it. */
const TERM = /'[^']*'|(?<![\w./@:-])([a-z_]\w*)(\/\w+|\s+(?:eq|ne)\s+null\b)?/gi;
const EXPANSION = /([^,()]+)(?:\((.*?)\)(?=\s*(?:,|$)))?/g;

/** OData options as the store takes them, in the spelling of the service. Throws the platform's error for others. */
export function toServiceOptions(form: FormState, table: Table, options: string): string {
  if (!options.startsWith("?")) return options;
  const parts = [...new URLSearchParams(options)].map(([name, value]) => {
    // The link to a next page carries one.
    if (name === "$skiptoken") return `${name}=${encodeURIComponent(value)}`;
    if (!OPTIONS.includes(name)) refuseOffline(`the offline store takes ${OPTIONS.join(", ")}, and not ${name}`);
    const translated = name === "$expand" ? expansions(form, table, value) : respell(form, table, value);
    return `${name}=${encodeURIComponent(translated)}`;
  });
  return `?${parts.join("&")}`;
}

/** The store names a lookup by its column, where the service wants `_name_value`. */
function respell(form: FormState, table: Table, text: string): string {
  return text.replace(TERM, (term, name?: string, rest: string = "") => {
    if (name === undefined) return term;
    const column = table.columns.get(name) ?? table.properties.get(name);
    if (rest.startsWith("/")) refuseOffline(`the offline store cannot follow ${term} in a filter or an order`);
    if (column && FETCH_ONLY_TYPES.includes(column.type)) refuseOffline(`only FetchXML can use ${name} offline`);
    if (column?.type !== "lookup") return term;
    checkLookupTerm(form, column, name, rest);
    return column.property + rest;
  });
}

function checkLookupTerm({ assume }: FormState, column: Column, name: string, nullTest: string): void {
  if (assume.offlineLookupsAsOnline) return;
  const hint = "or set assume.offlineLookupsAsOnline, as some devices take it";
  if (nullTest) refuseOffline(`the offline store cannot compare ${column.name} with null. Use FetchXML, ${hint}`);
  if (name !== column.name) refuseOffline(`the offline store has no ${name}. Write ${column.name}, ${hint}`);
}

function expansions(form: FormState, table: Table, text: string): string {
  return text.replace(EXPANSION, (expansion, name: string, nested?: string) => {
    const related = relatedTable(form, table, name.trim());
    if (!related) return expansion;
    requireInProfile(form, related.name);
    if (nested === undefined) return expansion;
    const [, columns] =
      /^\s*\$select=([^;]*)$/.exec(nested) ?? refuseOffline("an expand can nest only $select offline");
    return `${name}($select=${respell(form, related, columns as string)})`;
  });
}

function relatedTable({ backend }: FormState, { definition }: Table, name: string): Table | undefined {
  const crossesMany = definition.ManyToManyRelationships?.some((relationship) =>
    [relationship.Entity1NavigationPropertyName, relationship.Entity2NavigationPropertyName].includes(name),
  );
  if (crossesMany) refuseOffline(`the offline store cannot expand ${name}, which is many-to-many`);
  const parent = definition.ManyToOneRelationships?.find((one) => one.ReferencingEntityNavigationPropertyName === name);
  const child = definition.OneToManyRelationships?.find((one) => one.ReferencedEntityNavigationPropertyName === name);
  return backend?.findTable(parent?.ReferencedEntity ?? child?.ReferencingEntity ?? "");
}
