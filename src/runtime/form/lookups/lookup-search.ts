import { allowedTables, lookupControlsOf } from "../columns.js";
import { disabledStateOf, outcomeOf, wishDisabled } from "../disabled-state.js";
import { quietly } from "../quietly.js";

/** One filter's hold on a lookup's controls: what their search offers, and whether they are locked. */
export interface LookupSearch {
  /** Unlocks, and offers the rows that pass a `<filter>`: all if it is empty, and none without one. */
  offer(filter?: string): void;
  /** Offers no rows until further notice. */
  withhold(): void;
  lock(): void;
  dispose(): void;
}

/** How the reason begins with which a filter disables its lookup. */
const LOCK = "lock";

export function createLookupSearch(
  formContext: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  table: string | undefined,
): LookupSearch {
  let filter: string | undefined;
  let isLocked = false;
  let isDisposed = false;
  let primaryId: string | undefined;
  let removals: (() => void)[] = [];

  /** Controls come and go with the stages of a process flow, so they are all looked up again each time. */
  function attach(): void {
    // One that has gone must not keep the others as they are.
    removals.forEach(quietly);
    removals = lookupControlsOf(attribute).map((control) => {
      // Until the app has told the primary id, the test is of a column that all but virtual tables have.
      const onPreSearch = (): unknown =>
        filter === "" || control.addCustomFilter(filter ?? noRows(primaryId ?? "createdon"), table);
      if (!isDisposed) control.addPreSearch(onPreSearch);
      wishDisabled(formContext, control, LOCK + table, isLocked || undefined);
      return () => control.removePreSearch(onPreSearch);
    });
  }

  function listen(verb: "add" | "remove"): Promise<void> {
    const { data } = formContext;
    // Not every form has a process flow, and a quick create form has no `process` at all.
    return quietly(() => {
      data[`${verb}OnLoad`](attach);
      data.process[`${verb}OnStageChange`](attach);
      data.process[`${verb}OnStageSelected`](attach);
    });
  }

  async function findPrimaryId(): Promise<void> {
    const [only, other] = table ? [table] : allowedTables(attribute);
    if (only && !other) primaryId ??= (await Xrm.Utility.getEntityMetadata(only)).PrimaryIdAttribute;
  }

  function offer(xml?: string): void {
    filter = xml;
    isLocked = false;
    attach();
  }

  void listen("add");
  return {
    offer,
    withhold() {
      filter = undefined;
      void quietly(findPrimaryId);
      attach();
    },
    lock() {
      isLocked = true;
      attach();
    },
    dispose() {
      isDisposed = true;
      void listen("remove");
      offer("");
    },
  };
}

/** Whether the user could change the lookup, were no filter locking it. A control that is yet to appear could. */
export function isEnabledBehindLock(formContext: Xrm.FormContext, attribute: Xrm.Attributes.Attribute): boolean {
  const controls = lookupControlsOf(attribute);
  const isEnabled = (control: Xrm.Controls.LookupControl): boolean => {
    const state = disabledStateOf(formContext, control);
    const others = [...state.wishes].flatMap(([reason, wish]) => (`${reason}`.startsWith(LOCK) ? [] : wish));
    return !outcomeOf(others, state);
  };
  return !controls.length || controls.some(isEnabled);
}

function noRows(column: string): string {
  const test = `<condition attribute="${column}" operator="`;
  return `<filter>${test}null"/>${test}not-null"/></filter>`;
}
