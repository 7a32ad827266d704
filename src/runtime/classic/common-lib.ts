import { addAsyncPreSearch, type AsyncPreSearchOptions } from "../form/lookups/add-async-pre-search.js";
import type { LookupFilter } from "../form/lookups/filter-runs.js";
import { attributeOf } from "../form/columns.js";
import { getLookup, setValue } from "../form/values.js";

export interface ClassicPreSearchOptions extends Omit<AsyncPreSearchOptions, "formContext" | "control"> {
  /** By default `Xrm.Page`. */
  formContext?: Xrm.FormContext;
  /** A lookup control, its name or its column's. */
  control: string | Xrm.Controls.Control;
}

/** Form functions that work on `Xrm.Page` unless they are given a form context. */
export const CommonLib = {
  addAsyncPreSearch({ formContext = Xrm.Page, control, ...options }: ClassicPreSearchOptions): LookupFilter {
    if (!control) throw new Error("control is missing: is the lookup on the form?");
    const name = typeof control === "string" ? control : control.getName();
    return addAsyncPreSearch({ ...options, formContext, control: name });
  },

  /** The value as the form gives it: a lookup is an array. */
  getValue<Value = unknown>(column: string, formContext: Xrm.FormContext = Xrm.Page): Value | null {
    return attributeOf(formContext, column).getValue() as Value | null;
  },

  /** Like the platform's `setValue`, it fires no OnChange. A lookup takes one row, or an array. */
  setValue(column: string, value: unknown, formContext: Xrm.FormContext = Xrm.Page): void {
    setValue(formContext, column, value);
  },

  /** Bare and lower case, or null. */
  getSelectedLookupId(column: string, formContext: Xrm.FormContext = Xrm.Page): string | null {
    return getLookup(formContext, column)?.id ?? null;
  },
};
