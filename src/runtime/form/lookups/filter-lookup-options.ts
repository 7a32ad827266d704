import type { WhereObject } from "../../query/where.js";
import type { AnyClient } from "../../webapi/typed-client.js";
import type { FilterFailureOptions } from "./filter-runs.js";
import type { Tier } from "./tiers.js";

export interface FilterLookupOptions extends FilterFailureOptions {
  formContext: Xrm.FormContext;
  /** Only conditions on related rows need it. Without it the rows come from `Xrm.WebApi`, also offline. */
  api?: AnyClient;
  /** A lookup control or its column. */
  control: string;
  /** The table to filter. By default the lookup's only target. */
  table?: string;
  /** From the narrowest to the widest. The lookup offers the rows of the first that has any. */
  tiers?: readonly Tier[];
  /** Conditions that hold in every tier. */
  where?: WhereObject;
  /** The columns that function tiers read. Those of the other tiers need not be listed. */
  triggeringAttributes?: readonly string[];
  /** Sets the lookup when the first tier has exactly one row. */
  autoSelect?: boolean;
  /** Empties the lookup when a change leaves its row outside the filter. By default true. */
  autoClear?: boolean;
  /** What the lookup offers while every tier has an empty input. By default "none". */
  whenEmpty?: "all" | "none";
  /** Blocks the save while the lookup holds a row from outside the filter. Text is the message to show. */
  validate?: boolean | string;
}
