import type { VNode } from "preact";
import type { ControlDefinition } from "../../../solution/door.js";
import type { ControlState, LookupSearch } from "../../../testing/xrm/door.js";
import { indentedXml } from "../exchange-text.js";
import type { FilterWatch } from "../filter-watch.js";
import { Panel } from "./panel.js";

/** It restricts nothing. */
const EMPTY_FILTER = /^\s*<filter[^<>]*(\/>|>\s*<\/filter>)\s*$/;

/** A form can have dozens of lookups. So many that nothing filters are folded away. */
const MOST_UNFILTERED = 4;

export function LookupsPanel({ filters }: { filters: FilterWatch }): VNode {
  const scripted = filters.lookups.filter((control) => isScripted(control, filters.searches.get(control.name)));
  const others = filters.lookups.filter((control) => !scripted.includes(control));
  const list = (controls: ControlState[]): VNode => (
    <ul class="entries">
      {controls.map((control) => (
        <Entry key={control.name} control={control} search={filters.searches.get(control.name)} />
      ))}
    </ul>
  );
  return (
    <Panel title="Lookups">
      {list(scripted)}
      {others.length <= MOST_UNFILTERED ? (
        list(others)
      ) : (
        <details>
          <summary class="hint">{others.length} lookups that no script filters</summary>
          {list(others)}
        </details>
      )}
      <label class="option" title="Switched off, PreSearch fires only when you search, as on the platform.">
        <input type="checkbox" checked={filters.following} onChange={() => (filters.following = !filters.following)} />
        Fire PreSearch after each change
      </label>
    </Panel>
  );
}

function isScripted({ lookup }: ControlState, search: LookupSearch | undefined): boolean {
  return Boolean(lookup?.onPreSearch.size) || (search !== undefined && scriptFilters(search).length > 0);
}

function Entry({ control, search }: { control: ControlState; search: LookupSearch | undefined }): VNode {
  const { name, label, lock, definition } = control;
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
