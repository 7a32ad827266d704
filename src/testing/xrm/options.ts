import type { Dataverse, Row } from "../dataverse/door.js";
import type { FormAssumptions } from "./assumptions.js";
import type { BusinessRuleSource, FlowSource, FormSettings, FormSource, ViewSource } from "./solution-parts.js";

/** One control of a form made from `columns`. What is left out comes from the organisation's metadata. */
export interface FormColumn {
  /** The column's logical name. */
  name: string;
  /** By default "body". A "hidden" column has an attribute and no control. */
  place?: "body" | "header" | "process" | "quickview" | "hidden";
  /** By default "lookup" with `targets` and "choice" with `options`. */
  type?:
    | "text"
    | "memo"
    | "integer"
    | "decimal"
    | "double"
    | "money"
    | "boolean"
    | "choice"
    | "choices"
    | "datetime"
    | "lookup"
    | "partylist";
  /** The tables that a lookup can point at. */
  targets?: readonly string[];
  /** A choice's labels, by value. */
  options?: Readonly<Record<number, string>>;
  required?: boolean | "recommended";
  label?: string;
  /** Read-only in the form designer. */
  disabled?: boolean;
  visible?: boolean;
}

export interface FormSubgrid {
  table: string;
  /** The schema name of the relationship that ties its rows to the form's. */
  relationship?: string;
  /** The id of one of `views`. By default the table's default public view. */
  view?: string;
}

export interface FormOptions {
  /** Without one, the form can neither search nor call the Web API, and saves to itself. */
  org?: Dataverse;
  /** The logical name of the form's table. */
  table: string;
  /** The text or bytes of a FormXml file. */
  formXml?: string | Uint8Array;
  /**
   * One control for each entry: a column's name, `header_` or `header_process_` before one, or a `FormColumn`.
   * Beside `formXml`, an entry without a place for a column that is already there only describes that column.
   */
  columns?: readonly (string | FormColumn)[];
  /** Subgrids to add, by control name. */
  subgrids?: Readonly<Record<string, FormSubgrid>>;
  /** The columns that each quick view shows, by control name. One that is not listed never finishes loading. */
  quickViews?: Readonly<Record<string, readonly string[]>>;
  /** What `getContentWindow()` gives, by the name of a web resource's or an iframe's control. */
  frames?: Readonly<Record<string, object>>;
  /** The row to open. Without it the form is a new row's. */
  id?: string;
  /** Values that are on the form when it opens. They are unsaved, unless there is an `id` and no `org`. */
  values?: Row;
  /** The user may read the row but not write it: form type 3, and no script can unlock a control. */
  readOnly?: boolean;
  /** Form type 4. By default the row's `statecode` decides. */
  inactive?: boolean;
  /** The text or bytes of one or more RibbonDiffXml files. */
  ribbonXml?: string | Uint8Array | readonly (string | Uint8Array)[];
  /** Where registered function names such as `Fab.Lead.onLoad` are looked up. By default `globalThis`. */
  scripts?: object;
  /** Libraries that the form names and the project lacks. Their handlers are passed over, with a warning. */
  missingLibraries?: readonly string[];
  /** The table's active business rules, in the order in which they run. */
  businessRules?: readonly BusinessRuleSource[];
  /** The table's process flows, of which the first is on the form. An empty list says that it has none. */
  flows?: readonly FlowSource[];
  /** Saved views, for lookups and subgrids. */
  views?: readonly ViewSource[];
  /** Other forms, for `formSelector` and quick views. */
  forms?: readonly FormSource[];
  /** Whether it is a quick create form. By default the FormXml's `<forms type>` says. */
  quickCreate?: boolean;
  /** The parameters that the form was opened with. */
  parameters?: Readonly<Record<string, string | number | boolean>>;
  settings?: FormSettings;
  /** The user's security roles, by name or with their ids. */
  roles?: readonly (string | { id: string; name: string })[];
  /** For `getResourceString`: texts by web resource and key. */
  resources?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /**
   * The mobile app, working from its offline store. By default the store has all `tables`, and there is no `network`.
   * An offline-first app has one.
   */
  offline?: boolean | { tables?: readonly string[]; network?: boolean };
  /** By default "throw": a script's error rejects the verb. With "collect" it only goes to `form.errors`. */
  scriptErrors?: "throw" | "collect";
  /** Switch one to show that a script does not depend on it. */
  assume?: Partial<FormAssumptions>;
}
