import { messageOf } from "../odata/message-of.js";
import { stateOf } from "./column-state.js";
import { attributeOf, labelOf, lookupAttributeOf, lookupControlsOf } from "./columns.js";
import { lock, release } from "./lock.js";
import { newestWins } from "./newest-wins.js";
import { noRowsFilter } from "./no-rows.js";
import type { FormColumn, FormTarget, LookupControl } from "./typed-form.js";

export interface FilterContext<Context = Xrm.FormContext> {
  formContext: Context;
  /** Aborted when the answer is no longer wanted. Pass it to every request. */
  signal: AbortSignal;
}

/** What happens when a filter cannot be worked out. */
export interface FilterFailureOptions {
  /** Milliseconds. By default 30,000. */
  timeout?: number;
  /** What the lookup offers after a failure. By default "all". */
  whenFailed?: "all" | "none";
  onError?: (error: unknown) => void;
}

export interface AsyncPreSearchOptions<
  Context = Xrm.FormContext,
  Control = LookupControl<Context>,
> extends FilterFailureOptions {
  formContext: Context;
  /** A lookup control or its column. All of the column's controls are filtered. */
  control: Control;
  /** Gives a FetchXML `<filter>`. An empty one restricts nothing. */
  getFilter: (context: FilterContext<Context>) => FilterXml | PromiseLike<FilterXml>;
  /** The table that the filter applies to. By default every target of the lookup. */
  filteringEntity?: FormTarget<Context, Control>;
  /** The columns on whose change `getFilter` runs again. */
  triggeringAttributes?: readonly FormColumn<Context>[];
}

type FilterXml = string | null | undefined;

export interface LookupFilter {
  /** Resolves when no run is pending. It never rejects. */
  settled(): Promise<void>;
  /** Works the filter out again. */
  refresh(): Promise<void>;
  /** Removes the filter with its handlers, its lock and its warning. */
  dispose(): void;
}

export const DEFAULT_TIMEOUT = 30_000;

/**
 * Filters a lookup by something that takes a while to find out. The platform wants the filter at once in PreSearch,
 * so it is worked out beforehand, and the lookup is locked meanwhile.
 */
export function addAsyncPreSearch<Context extends Xrm.FormContext, Control extends LookupControl<Context>>(
  options: AsyncPreSearchOptions<Context, Control>,
): LookupFilter;
export function addAsyncPreSearch(options: AsyncPreSearchOptions): LookupFilter {
  const { formContext, getFilter, filteringEntity, triggeringAttributes = [], timeout = DEFAULT_TIMEOUT } = options;
  const attribute = lookupAttributeOf(formContext, options.control);
  const triggers = new Set(triggeringAttributes.map((column) => attributeOf(formContext, column)));
  const { filters } = stateOf(attribute);
  const key = filteringEntity ?? "";
  const warningId = `formwright ${attribute.getName()} ${key}`;
  const preSearches = new Map<Xrm.Controls.LookupControl, () => void>();
  /** Undefined stands for no rows. */
  let filter: string | undefined;

  const runs = newestWins(
    async (signal) => {
      const xml = (await getFilter({ formContext, signal })) ?? "";
      if (typeof xml !== "string") throw new Error("getFilter must give FetchXML. See toFetchFilter");
      return xml.trim();
    },
    (xml) => {
      filter = xml;
      release(attribute, handle);
      formContext.ui.clearFormNotification(warningId);
    },
    (error) => {
      if (options.whenFailed !== "none") filter = "";
      release(attribute, handle);
      const warning = `${labelOf(attribute)} could not be filtered: ${messageOf(error)}`;
      formContext.ui.setFormNotification(warning, "WARNING", warningId);
      options.onError?.(error);
    },
    timeout,
  );

  function apply(control: Xrm.Controls.LookupControl): void {
    if (filter) control.addCustomFilter(filter, filteringEntity);
    if (filter !== undefined) return;
    const tables = filteringEntity ? [filteringEntity] : control.getEntityTypes();
    for (const table of tables.length ? tables : [undefined]) control.addCustomFilter(noRowsFilter(table), table);
  }

  function refresh(): Promise<void> {
    if (filters.get(key) !== handle) return runs.settled();
    // The controls of a process flow can appear after OnLoad.
    for (const control of lookupControlsOf(attribute)) {
      if (preSearches.has(control)) continue;
      const onPreSearch = (): void => apply(control);
      preSearches.set(control, onPreSearch);
      control.addPreSearch(onPreSearch);
    }
    filter = undefined;
    lock(formContext, attribute, handle);
    return runs.run();
  }

  function dispose(): void {
    if (filters.get(key) !== handle) return;
    filters.delete(key);
    runs.cancel();
    triggers.forEach((trigger) => trigger.removeOnChange(onChange));
    preSearches.forEach((onPreSearch, control) => control.removePreSearch(onPreSearch));
    release(attribute, handle);
    formContext.ui.clearFormNotification(warningId);
  }

  const onChange = (): void => void refresh();
  const handle: LookupFilter = { settled: runs.settled, refresh, dispose };
  // OnLoad fires again after a save. The lock is taken first, so that the lookup is not open in between.
  lock(formContext, attribute, handle);
  filters.get(key)?.dispose();
  filters.set(key, handle);
  triggers.forEach((trigger) => trigger.addOnChange(onChange));
  onChange();
  return handle;
}
