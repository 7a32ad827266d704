import type { Column, Table } from "../../dataverse/door.js";
import { children, findAll, flag, readXml, type XmlElement } from "../../../solution/door.js";
import type { FormState } from "../model/form-state.js";
import { refuseOffline } from "./offline-error.js";
import { requireInProfile } from "./profile.js";

// Microsoft's page on the store writes neq, gte and lte, where FetchXML has ne, ge and le.
const EVERY_TYPE = "eq ne neq null not-null";
const COMPARISONS = "gt ge lt le";
const LISTS = "in not-in";
const PATTERNS = "like not-like begins-with not-begin-with ends-with not-end-with";
const IDS = `${LISTS} eq-userid ne-userid`;
const PERIODS = ["week", "month", "year"].map((unit) => `last-${unit} this-${unit} next-${unit}`);
const SPANS = ["days", "weeks", "months", "years"].map((unit) => `last-x-${unit} next-x-${unit}`);
const DAYS = "on on-or-after on-or-before yesterday today tomorrow last-seven-days next-seven-days";

/** Besides those of every type. Nothing is documented of the types that are left out, so they are not limited. */
const OPERATORS: Partial<Record<Column["type"], string>> = {
  integer: COMPARISONS,
  bigint: COMPARISONS,
  decimal: COMPARISONS,
  double: COMPARISONS,
  money: `${COMPARISONS} ${LISTS}`,
  boolean: LISTS,
  lookup: IDS,
  guid: IDS,
  text: PATTERNS,
  memo: PATTERNS,
  choice: `${PATTERNS} ${LISTS}`,
  entityname: `${PATTERNS} ${LISTS}`,
  datetime: [COMPARISONS, DAYS, ...PERIODS, ...SPANS].join(" "),
};
const LOOKUP_OPERATORS: Record<string, string> = { Customer: LISTS, Owner: `${IDS} eq-useroruserteams` };

/** Throws the platform's error for FetchXML that the store does not take. Other mistakes are left to the service. */
export function checkOfflineFetch(form: FormState, table: Table, xml: string): void {
  let root: XmlElement;
  try {
    root = readXml(xml, "The FetchXML");
  } catch {
    return;
  }
  if (flag(root, "aggregate", false)) refuseOffline("the offline store neither groups nor aggregates");
  if (root.attributes["paging-cookie"]) refuseOffline("the offline store takes no paging cookie");
  const links = linksIn(root).map(({ attributes: { name = "", alias = name } }) => [alias, name] as const);
  for (const [, name] of links) requireInProfile(form, name);
  checkConditions(form, root, table.name, new Map(links));
}

function linksIn(element: XmlElement): XmlElement[] {
  const outermost = children(element).flatMap((child) => findAll(child, "link-entity"));
  return outermost.flatMap((link) => [link, ...linksIn(link)]);
}

function checkConditions(form: FormState, element: XmlElement, table: string, aliases: Map<string, string>): void {
  const { name = "", entityname = "", attribute = "", operator = "" } = element.attributes;
  const owner = element.name === "link-entity" ? name : (aliases.get(entityname) ?? table);
  const column = element.name === "condition" && form.backend?.findTable(owner)?.columns.get(attribute);
  if (column && operatorsOf(column)?.includes(operator) === false) {
    refuseOffline(`the offline store has no operator "${operator}" for ${attribute}, a column of type ${column.type}`);
  }
  for (const child of children(element)) checkConditions(form, child, owner, aliases);
}

function operatorsOf({ type, attributeType }: Column): string[] | undefined {
  const own = LOOKUP_OPERATORS[attributeType] ?? OPERATORS[type];
  return own === undefined ? undefined : `${EVERY_TYPE} ${own}`.split(" ");
}
