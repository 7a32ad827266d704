import type { XmlElement } from "../../../solution/door.js";
import { invalidArgument, notSimulated } from "../errors.js";

const NEVER = /^$/;

/**
 * The attributes that would change a result and are not modelled, each with the values that change nothing.
 * Every other one is modelled, or is a note for a designer, a report or the database: `version`, `no-lock`, `build`,
 * `addedby`, `visible`, `intersect`, `uiname`, `uitype`, `uihidden`, the two for prefiltering, and query hints.
 */
const NOT_MODELLED: Readonly<Record<string, Readonly<Record<string, RegExp>>>> = {
  fetch: {
    "utc-offset": NEVER,
    mapping: /^(logical)?$/i,
    "min-active-row-version": /^(false|0)?$/i,
    "output-format": /^(xml-platform)?$/i,
    aggregatelimit: NEVER,
    datasource: NEVER,
  },
  "link-entity": { "link-type": /^(?!natural$)/ },
  condition: { column: NEVER, aggregate: NEVER, rowaggregate: NEVER, alias: NEVER },
};

const FLAGS = ["aggregate", "distinct", "returntotalrecordcount", "no-lock", "groupby", "usertimezone", "descending"];

export function checkAttributes({ name, attributes }: XmlElement): void {
  for (const [attribute, harmless] of Object.entries(NOT_MODELLED[name] ?? {})) {
    const value = attributes[attribute]?.trim();
    if (value !== undefined && !harmless.test(value)) throw notSimulated(`${attribute}="${value}" on <${name}>`);
  }
  // Anywhere else, `aggregate` names a function.
  for (const attribute of FLAGS.filter((flag) => flag !== "aggregate" || name === "fetch")) {
    const value = attributes[attribute]?.trim() ?? "";
    if (!/^(true|false|1|0|)$/i.test(value))
      throw invalidArgument(`'${attribute}' must be true or false, not '${value}'.`);
  }
}
