import type { VNode } from "preact";
import type { ControlDefinition } from "../../../solution/door.js";
import type { LookupSearch } from "../../../testing/xrm/door.js";
import { indentedXml } from "../exchange-text.js";
import type { FilterWatch } from "../filter-watch.js";
import { Panel } from "./panel.js";

/** It restricts nothing. */
const EMPTY_FILTER = /^\s*<filter[^<>]*(\/>|>\s*<\/filter>)\s*$/;

export function LookupsPanel({ filters }: { filters: FilterWatch }): VNode {
  return (
    <Panel title="Lookups">
      <ul class="entries">
        {filters.lookups.map(({ name, label, lock, definition }) => {
          const search = filters.searches.get(name);
          const text = [...designerFilter(definition), ...(search ? scriptFilters(search) : [])].join("\n");
          return (
            <li aria-label={name}>
              <strong>{label}</strong> <code>{name}</code>
              <span class={`pill ${lock ? "warning" : text ? "accent" : ""}`}>
                {lock ? "Locked" : text ? "Filtered" : search ? "No filter" : "Not searched"}
              </span>
              {lock && <p class="hint">Because {lock}.</p>}
              {text && <pre>{text}</pre>}
            </li>
          );
        })}
      </ul>
      <label class="option" title="Switched off, PreSearch fires only when you search, as on the platform.">
        <input type="checkbox" checked={filters.following} onChange={() => (filters.following = !filters.following)} />
        Fire PreSearch after each change
      </label>
    </Panel>
  );
}

function designerFilter({ parameters }: ControlDefinition): string[] {
  const isFiltered = Boolean(parameters.get("FilterRelationshipName"));
  return isFiltered ? [`Rows related to ${parameters.get("DependentAttributeName")}, by the form designer`] : [];
}

function scriptFilters({ filters, view }: LookupSearch): string[] {
  const ofFilters = filters
    .filter(({ xml }) => !EMPTY_FILTER.test(xml))
    .map(({ xml, table }) => (table ? `For ${table}:\n` : "") + indentedXml(xml));
  return [...(view === undefined ? [] : [`Custom view:\n${indentedXml(view)}`]), ...ofFilters];
}
