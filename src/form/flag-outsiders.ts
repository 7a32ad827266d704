import type { Lookup } from "../odata/lookup.js";
import { hasRow, lookupControlsOf } from "./columns.js";
import { guardSave } from "./lock.js";
import { newestWins } from "./newest-wins.js";

export interface OutsiderFlag {
  /** Checks the lookup's value, and holds saves back until the answer is there. */
  check(): void;
  settled(): Promise<void>;
  dispose(): void;
}

/** Recent rows and "New" put a row in a lookup past its filter. A notification on the control blocks the save. */
export function flagOutsiders(
  formContext: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  options: { id: string; message: string; timeout: number; onFailure: (error: unknown) => void },
  findOutsiders: (signal: AbortSignal) => Promise<Lookup[]>,
): OutsiderFlag {
  let unguard: (() => void) | undefined;
  const finish = (outsiders: Lookup[]): void => {
    unguard?.();
    unguard = undefined;
    for (const control of lookupControlsOf(attribute)) {
      if (outsiders.length) control.setNotification(options.message, options.id);
      else control.clearNotification(options.id);
    }
  };
  const fail = (error: unknown): void => {
    finish([]);
    options.onFailure(error);
  };
  const runs = newestWins(findOutsiders, finish, fail, options.timeout);
  const check = (): void => {
    unguard ??= guardSave(formContext, attribute, () => hasRow(attribute));
    void runs.run();
  };

  attribute.addOnChange(check);
  return {
    check,
    settled: runs.settled,
    dispose() {
      attribute.removeOnChange(check);
      runs.cancel();
      finish([]);
    },
  };
}
