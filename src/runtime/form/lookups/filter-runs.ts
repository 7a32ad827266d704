import { messageOf } from "../../odata/message-of.js";
import { CycleError } from "../change-trail.js";
import { labelOf } from "../columns.js";
import { formState } from "../form-state.js";
import { newestWins } from "../newest-wins.js";
import { createLookupSearch } from "./lookup-search.js";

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

export interface LookupFilter {
  /** Resolves when no run is pending. It never rejects. */
  settled(): Promise<void>;
  /** Works the filter out again. */
  refresh(): Promise<void>;
  /** Removes the filter with its handlers, its lock and its warning. */
  dispose(): void;
}

/** What one kind of filter does in its runs. */
export interface FilterSteps<Answer> {
  readonly attribute: Xrm.Attributes.Attribute;
  /** Without one, the filter is for every target. */
  readonly table: string | undefined;
  readonly triggers: readonly Xrm.Attributes.Attribute[];
  /** Called when a trigger has changed, before the run that this starts. */
  onTrigger?(): void;
  /** Works the filter out, and calls `lock` before it waits for anything. */
  work(signal: AbortSignal, lock: () => void): Promise<Answer>;
  /** Called when the newest run has ended, and the lookup is unlocked. After a failure there is no answer. */
  onEnd(answer?: Answer, error?: unknown): void;
  onDispose(): void;
}

export const DEFAULT_TIMEOUT = 30_000;

/**
 * The platform wants a filter at once in PreSearch, so it is worked out beforehand, and again when a trigger changes.
 * The first run is started by `refresh`. This replaces the filter that an earlier OnLoad gave the column and table.
 */
export function createFilterRuns<Answer extends { xml: string }>(
  options: FilterFailureOptions & { formContext: Xrm.FormContext },
  steps: FilterSteps<Answer>,
): LookupFilter {
  const { formContext, timeout = DEFAULT_TIMEOUT } = options;
  const { attribute, table, triggers } = steps;
  const id = `formwright ${attribute.getName()} ${table ?? ""}`;
  const latest = formState<{ dispose?: () => void }>(formContext, id, () => ({}));
  latest.dispose?.();
  latest.dispose = dispose;

  const search = createLookupSearch(formContext, attribute, table);
  const runs = newestWins((signal) => steps.work(signal, search.lock), succeed, fail, timeout);

  function succeed(answer: Answer): void {
    search.offer(answer.xml);
    formContext.ui.clearFormNotification(id);
    steps.onEnd(answer);
  }

  function fail(error: unknown): void {
    search.offer(options.whenFailed === "none" ? undefined : "");
    formContext.ui.setFormNotification(
      `${labelOf(attribute)} could not be filtered: ${messageOf(error)}`,
      error instanceof CycleError ? "ERROR" : "WARNING",
      id,
    );
    steps.onEnd(undefined, error);
    return options.onError?.(error);
  }

  function refresh(): Promise<void> {
    if (latest.dispose !== dispose) return runs.settled();
    search.withhold();
    return runs.run();
  }

  function onChange(): void {
    steps.onTrigger?.();
    void refresh();
  }

  function dispose(): void {
    if (latest.dispose !== dispose) return;
    latest.dispose = undefined;
    runs.cancel();
    triggers.forEach((trigger) => trigger.removeOnChange(onChange));
    search.dispose();
    formContext.ui.clearFormNotification(id);
    steps.onDispose();
  }

  triggers.forEach((trigger) => trigger.addOnChange(onChange));
  return { settled: runs.settled, refresh, dispose };
}
