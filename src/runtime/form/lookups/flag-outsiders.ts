import type { Lookup } from "../../odata/lookup.js";
import { messageOf } from "../../odata/message-of.js";
import { DEFAULT_TIMEOUT, type FilterFailureOptions } from "./add-async-pre-search.js";
import { labelOf, lookupControlsOf } from "../columns.js";
import type { DependentLookup } from "./dependent-lookup.js";
import { guardSave } from "../lock.js";
import { newestWins } from "../newest-wins.js";

export interface OutsiderFlag {
  /** Checks the lookup's value, and holds saves back until the answer is there. */
  check(): void;
  settled(): Promise<void>;
  dispose(): void;
}

interface FlagOptions extends FilterFailureOptions {
  formContext: Xrm.FormContext;
  validate?: boolean | string;
}

const DEFAULT_MESSAGE = "This row is not among those on offer. Choose another.";

/** Recent rows and "New" put a row in a lookup past its filter. A notification on the control blocks the save. */
export function flagOutsiders(
  { formContext, validate, timeout = DEFAULT_TIMEOUT, onError }: FlagOptions,
  { attribute, table, needsCheck }: DependentLookup,
  findOutsiders: (signal: AbortSignal) => Promise<Lookup[]>,
): OutsiderFlag {
  const id = `formwright ${attribute.getName()} ${table} check`;
  const runs = newestWins(findOutsiders, finish, fail, timeout);
  let unguard: (() => void) | undefined;
  let isDisposed = false;

  function finish(outsiders: Lookup[]): void {
    unguard?.();
    unguard = undefined;
    formContext.ui.clearFormNotification(id);
    for (const control of lookupControlsOf(attribute)) {
      if (outsiders.length) control.setNotification(typeof validate === "string" ? validate : DEFAULT_MESSAGE, id);
      else control.clearNotification(id);
    }
  }

  function fail(error: unknown): void {
    finish([]);
    formContext.ui.setFormNotification(
      `${labelOf(attribute)} could not be checked: ${messageOf(error)}`,
      "WARNING",
      id,
    );
    return onError?.(error);
  }

  function check(): void {
    if (isDisposed) return;
    unguard ??= guardSave(formContext, attribute, needsCheck);
    void runs.run();
  }

  function dispose(): void {
    if (isDisposed) return;
    isDisposed = true;
    attribute.removeOnChange(check);
    runs.cancel();
    finish([]);
  }

  attribute.addOnChange(check);
  check();
  return { check, settled: runs.settled, dispose };
}
