import { isObject, show } from "../../odata/objects.js";
import { withNearest } from "../../schema/names.js";
import { createClient } from "../../webapi/client.js";
import type { Client } from "../../webapi/untyped-client.js";
import { useDesignerParameters } from "../designer-parameters.js";
import { filterLookup } from "./filter-lookup.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import { relatedName } from "./platform-source.js";

type Check = [isValid: (value: unknown) => boolean, expected: string];

const TEXT: Check = [(value) => typeof value === "string", "a name in quotes"];
const SWITCH: Check = [(value) => typeof value === "boolean", "true or false"];
const ALL_OR_NONE: Check = [(value) => value === "all" || value === "none", '"all" or "none"'];

/** No compiler has seen what a maker types, so each option is checked here. */
const CHECKS: Record<string, Check> = {
  control: TEXT,
  table: TEXT,
  tiers: [Array.isArray, "a list in square brackets"],
  where: [isObject, "conditions in curly brackets"],
  triggeringAttributes: [Array.isArray, "a list in square brackets"],
  autoSelect: SWITCH,
  autoClear: SWITCH,
  whenEmpty: ALL_OR_NONE,
  whenFailed: ALL_OR_NONE,
  validate: [(value) => typeof value === "boolean" || typeof value === "string", "true, false or a message"],
  timeout: [(value) => typeof value === "number" && value > 0, "a number of milliseconds"],
};

let api: Client | undefined;

/**
 * An OnLoad handler for the form designer. Each parameter holds the options of one `filterLookup`, as an object or as
 * JSON text. A mistake is shown on the form, and the other lookups are still filtered.
 */
export function filterLookupsOnLoad(context: Xrm.Events.EventContext, ...parameters: unknown[]): void {
  useDesignerParameters(
    context,
    parameters,
    (options) => (isObject(options) && options.control ? `Lookup filter for ${options.control}` : "Lookup filter"),
    (formContext, options) => addFilter(formContext, requireFilterOptions(options)),
  );
}

/** A maker cannot pass a client, so conditions that need one get it. */
function addFilter(formContext: Xrm.FormContext, options: Omit<FilterLookupOptions, "formContext" | "api">): void {
  filterLookup({ ...options, formContext, api: relatedName(options.where) ? (api ??= createClient()) : undefined });
}

export function requireFilterOptions(options: unknown): Omit<FilterLookupOptions, "formContext" | "api"> {
  if (!isObject(options)) throw new Error(`a parameter must be options in curly brackets, not ${show(options)}`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHECKS, name)) throw new Error(`there is no option ${withNearest(name, Object.keys(CHECKS))}`);
    const [isValid, expected] = CHECKS[name] as Check;
    if (!isValid(value)) throw new Error(`${name} must be ${expected}, not ${show(value)}`);
  }
  if (!options.control) throw new Error("the option control is missing");
  if (!options.tiers && !options.where) throw new Error("the option tiers or where is missing");
  return options as unknown as FilterLookupOptions;
}
