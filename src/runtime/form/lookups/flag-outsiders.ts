import type { Lookup } from "../../odata/lookup.js";
import { messageOf } from "../../odata/message-of.js";
import { labelOf, lookupControlsOf } from "../columns.js";
import { newestWins } from "../newest-wins.js";
import { valuesOf } from "../values.js";
import { needsCheck, type DependentLookup } from "./dependent-lookup.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import { DEFAULT_TIMEOUT } from "./filter-runs.js";

export interface OutsiderFlag {
  /** Takes the last verdict back, and asks for a new one. */
  check(): void;
  isChecking(): boolean;
  /** Whether the lookup holds a row that has to be checked, and there is no verdict on it. */
  lacksVerdict(): boolean;
  settled(): Promise<void>;
  dispose(): void;
}

export interface OutsiderSearch {
  /** Gives nothing if there is no filter to judge by. */
  find(signal: AbortSignal): Promise<Lookup[] | undefined>;
  onFailure(error: unknown): void;
}

const DEFAULT_MESSAGE = "This row is not among those on offer. Choose another.";

/** Recent rows and "New" put a row in a lookup past its filter. A notification on the control blocks the save. */
export function flagOutsiders(
  { formContext, validate, timeout = DEFAULT_TIMEOUT, onError }: FilterLookupOptions,
  lookup: DependentLookup,
  search: OutsiderSearch,
): OutsiderFlag {
  const { attribute, table, triggers } = lookup;
  const id = `formwright ${attribute.getName()} ${table} check`;
  const values = (): string => valuesOf([attribute, ...triggers]);
  const runs = newestWins(search.find, finish, fail, timeout);
  /** The values that the pending check is about, and those that the last verdict was. */
  let asked: string | undefined;
  let judged: string | undefined;

  function show(isFlagged: boolean): void {
    for (const control of lookupControlsOf(attribute)) {
      if (isFlagged) control.setNotification(typeof validate === "string" ? validate : DEFAULT_MESSAGE, id);
      else control.clearNotification(id);
    }
  }

  function finish(outsiders: Lookup[] | undefined): void {
    judged = outsiders && asked;
    asked = undefined;
    formContext.ui.clearFormNotification(id);
    show(Boolean(outsiders?.length));
  }

  function fail(error: unknown): void {
    asked = undefined;
    search.onFailure(error);
    formContext.ui.setFormNotification(
      `${labelOf(attribute)} could not be checked: ${messageOf(error)}`,
      "WARNING",
      id,
    );
    return onError?.(error);
  }

  function check(): void {
    // A flag left from the last row would have the platform refuse a save that only has to wait.
    show(false);
    judged = undefined;
    asked = values();
    void runs.run();
  }

  attribute.addOnChange(check);
  return {
    check,
    isChecking: () => asked !== undefined,
    lacksVerdict: () => needsCheck(lookup) && judged !== values(),
    settled: runs.settled,
    dispose() {
      attribute.removeOnChange(check);
      runs.cancel();
      finish(undefined);
    },
  };
}
