import type { XmlElement } from "../../../solution/door.js";
import { invalidArgument, notSimulated } from "../errors.js";

const NEVER = /^$/;
const POSITIVE = /^(?!0+$)/;
const PREFILTERING = "enableprefiltering prefilterparametername";

/** The attributes that are modelled, and then those that are a note for a designer, a report or the database. */
const KNOWN: Readonly<Record<string, readonly [modelled: string, notes: string]>> = {
  fetch: [
    "aggregate count distinct page paging-cookie returntotalrecordcount top useraworderby",
    "latematerialize no-lock options savedqueryid userqueryid version",
  ],
  entity: ["name", PREFILTERING],
  "link-entity": ["alias from link-type name to", `forceseek intersect visible ${PREFILTERING}`],
  attribute: ["aggregate alias dategrouping distinct groupby name rowaggregate usertimezone", "addedby build"],
  order: ["alias attribute descending entityname", ""],
  filter: ["isquickfindfields overridequickfindrecordlimitenabled type", "hint overridequickfindrecordlimitdisabled"],
  condition: ["attribute entityname operator value valueof", "uihidden uiname uitype"],
  value: ["", "uiname uitype"],
};

/** The attributes that are not modelled for every value, each with the values for which it is. */
const NOT_MODELLED: Readonly<Record<string, Readonly<Record<string, RegExp>>>> = {
  fetch: {
    "utc-offset": NEVER,
    mapping: /^(logical)?$/i,
    "min-active-row-version": /^(false|0)?$/i,
    "output-format": /^(xml-platform)?$/i,
    aggregatelimit: NEVER,
    datasource: NEVER,
    // Microsoft asks for a positive number, and does not say what becomes of 0.
    count: POSITIVE,
    page: POSITIVE,
    top: POSITIVE,
  },
  "link-entity": { "link-type": /^(?!natural$)/ },
  condition: { column: NEVER, aggregate: NEVER, rowaggregate: NEVER, alias: NEVER },
};

const FLAGS = [
  ...["aggregate", "distinct", "returntotalrecordcount", "no-lock", "latematerialize", "useraworderby"],
  ...["groupby", "usertimezone", "descending", "isquickfindfields"],
];

export function checkAttributes({ name, attributes }: XmlElement): void {
  const known = KNOWN[name]?.join(" ").split(" ") ?? [];
  const limited = new Map(Object.entries(NOT_MODELLED[name] ?? {}));
  for (const [attribute, value = ""] of Object.entries(attributes)) {
    const harmless = limited.get(attribute);
    if (harmless?.test(value.trim()) === false) throw notSimulated(`${attribute}="${value}" on <${name}>`);
    // The platform has attributes that Microsoft does not document, so this one may be a slip or may mean something.
    if (!harmless && !known.includes(attribute) && !/^(xmlns|xsi)\b/.test(attribute)) {
      throw notSimulated(`the attribute ${attribute} on <${name}>. Is it misspelt?`);
    }
  }
  // Anywhere else, `aggregate` names a function.
  for (const attribute of FLAGS.filter((flag) => flag !== "aggregate" || name === "fetch")) {
    const value = attributes[attribute]?.trim() ?? "";
    if (!/^(true|false|1|0|)$/i.test(value))
      throw invalidArgument(`'${attribute}' must be true or false, not '${value}'.`);
  }
}
