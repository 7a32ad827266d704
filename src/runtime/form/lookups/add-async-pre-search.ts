import { attributeOf, isMissing, labelOf, lookupAttributeOf } from "../columns.js";
import { quietly } from "../quietly.js";
import { guardSaves, isSaying, sayNotSaved } from "../save-gate.js";
import type { FormColumn, FormTarget, LookupControl } from "../typed-form.js";
import { createFilterRuns, type FilterContext, type FilterFailureOptions, type LookupFilter } from "./filter-runs.js";
import { isEnabledBehindLock } from "./lookup-search.js";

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

/** Filters a lookup by something that takes a while to find out, and locks the lookup meanwhile. */
export function addAsyncPreSearch<Context extends Xrm.FormContext, Control extends LookupControl<Context>>(
  options: AsyncPreSearchOptions<Context, Control>,
): LookupFilter;
export function addAsyncPreSearch(options: AsyncPreSearchOptions): LookupFilter {
  const { formContext, triggeringAttributes = [] } = options;
  const attribute = lookupAttributeOf(formContext, options.control);
  const reason = `${labelOf(attribute)} is required.`;
  let unguard: (() => void) | undefined;

  async function work(signal: AbortSignal, lock: () => void): Promise<{ xml: string }> {
    // The platform does not ask for a required value while its control is disabled, so the lock has to.
    const isEnabled = isEnabledBehindLock(formContext, attribute);
    unguard ??= guardSaves(formContext, () => isEnabled && isMissing(attribute) && reason);
    lock();
    const xml = (await options.getFilter({ formContext, signal })) ?? "";
    if (typeof xml !== "string") throw new Error("getFilter must give FetchXML. See toFetchFilter");
    return { xml: xml.trim() };
  }

  function onEnd(): void {
    unguard?.();
    unguard = undefined;
    if (!isSaying(formContext, reason) || formContext.data.isValid()) return;
    // Now the platform can refuse that save itself. It marks the control, and knows when to take that back.
    sayNotSaved(formContext);
    void quietly(() => formContext.data.save());
  }

  const filter = createFilterRuns(options, {
    attribute,
    table: options.filteringEntity,
    triggers: triggeringAttributes.map((column) => attributeOf(formContext, column)),
    work,
    onEnd,
    onDispose: onEnd,
  });
  void filter.refresh();
  return filter;
}
