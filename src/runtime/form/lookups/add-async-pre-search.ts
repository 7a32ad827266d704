import { messageOf } from "../../odata/message-of.js";
import { stateOf } from "../column-state.js";
import { attributeOf, labelOf, lookupAttributeOf, lookupControlsOf } from "../columns.js";
import { lock, release } from "../lock.js";
import { newestWins } from "../newest-wins.js";
import { quietly } from "../quietly.js";
import type { FormColumn, FormTarget, LookupControl } from "../typed-form.js";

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

/** No row passes it. It is needed before any metadata can have arrived, so it tests a column that tables share. */
const NO_ROWS =
  '<filter><condition attribute="createdon" operator="null"/><condition attribute="createdon" operator="not-null"/></filter>';

/**
 * Filters a lookup by something that takes a while to find out. The platform wants the filter at once in PreSearch,
 * so it is worked out beforehand, and the lookup is locked meanwhile.
 */
export function addAsyncPreSearch<Context extends Xrm.FormContext, Control extends LookupControl<Context>>(
  options: AsyncPreSearchOptions<Context, Control>,
): LookupFilter;
export function addAsyncPreSearch(options: AsyncPreSearchOptions): LookupFilter {
  const { formContext, filteringEntity, triggeringAttributes = [], timeout = DEFAULT_TIMEOUT } = options;
  const attribute = lookupAttributeOf(formContext, options.control);
  const triggers = triggeringAttributes.map((column) => attributeOf(formContext, column));
  const { filters } = stateOf(attribute);
  const key = filteringEntity ?? "";
  const warningId = `formwright ${attribute.getName()} ${key}`;
  const preSearches = new Map<Xrm.Controls.LookupControl, () => void>();
  let filter = NO_ROWS;
  let isDisposed = false;

  const runs = newestWins(
    async (signal) => {
      const xml = (await options.getFilter({ formContext, signal })) ?? "";
      if (typeof xml !== "string") throw new Error("getFilter must give FetchXML. See toFetchFilter");
      return xml.trim();
    },
    finish,
    (error) => {
      finish(options.whenFailed === "none" ? NO_ROWS : "");
      const warning = `${labelOf(attribute)} could not be filtered: ${messageOf(error)}`;
      formContext.ui.setFormNotification(warning, "WARNING", warningId);
      return options.onError?.(error);
    },
    timeout,
  );

  function finish(xml: string): void {
    filter = xml;
    release(attribute, runs);
    formContext.ui.clearFormNotification(warningId);
  }

  function refresh(): Promise<void> {
    if (isDisposed) return runs.settled();
    // The controls of a process flow can appear after OnLoad.
    for (const control of lookupControlsOf(attribute)) {
      if (preSearches.has(control)) continue;
      const onPreSearch = (): void => {
        if (filter) control.addCustomFilter(filter, filteringEntity);
      };
      preSearches.set(control, onPreSearch);
      control.addPreSearch(onPreSearch);
    }
    filter = NO_ROWS;
    lock(formContext, attribute, runs);
    return runs.run();
  }

  function dispose(): void {
    if (isDisposed) return;
    isDisposed = true;
    runs.cancel();
    triggers.forEach((trigger) => trigger.removeOnChange(onChange));
    finish("");
    // A process flow's control may have gone meanwhile.
    preSearches.forEach((onPreSearch, control) => quietly(() => control.removePreSearch(onPreSearch)));
  }

  const onChange = (): void => void refresh();
  // OnLoad fires again after a save.
  filters.get(key)?.dispose();
  filters.set(key, { dispose });
  triggers.forEach((trigger) => trigger.addOnChange(onChange));
  onChange();
  return { settled: runs.settled, refresh, dispose };
}
