import { children, readXml, select, type XmlElement } from "../../../solution/door.js";
import { badRequest, invalidArgument, notSimulated } from "../errors.js";
import { checkAttributes } from "./check-attributes.js";

/** The children that each element may have. */
const CONTENT = new Map([
  ["fetch", ["entity"]],
  ["entity", ["attribute", "all-attributes", "no-attrs", "order", "filter", "link-entity"]],
  ["link-entity", ["attribute", "all-attributes", "no-attrs", "order", "filter", "link-entity"]],
  ["filter", ["condition", "filter", "link-entity"]],
  ["condition", ["value"]],
]);

export function readFetch(xml: string): { fetch: XmlElement; entity: XmlElement } {
  let fetch: XmlElement;
  try {
    fetch = readXml(xml, "The FetchXML");
  } catch (error) {
    throw badRequest(`Invalid XML. ${(error as Error).message}`, "0x80040201");
  }
  if (select(fetch, "order").length > 0) throw notSimulated("an <order> directly in <fetch>, which is for reports");
  const [entity, second] = children(fetch);
  if (fetch.name !== "fetch" || !entity || second) throw invalidFetch("It must be a <fetch> with one <entity>.");
  checkContent(fetch);
  return { fetch, entity };
}

function checkContent(parent: XmlElement): void {
  checkAttributes(parent);
  for (const child of children(parent)) {
    if (!CONTENT.get(parent.name)?.includes(child.name))
      throw invalidFetch(`<${child.name}> is not valid in <${parent.name}>.`);
    checkContent(child);
  }
}

export function invalidFetch(problem: string): Error {
  return badRequest(`Invalid FetchXML. ${problem}`, "0x80041102");
}

export function required(element: XmlElement, name: string): string {
  const value = element.attributes[name];
  if (!value) throw invalidFetch(`<${element.name}> needs the attribute '${name}'.`);
  return value;
}

export function wholeNumber(element: XmlElement, name: string): number | undefined {
  const text = element.attributes[name];
  if (text !== undefined && !/^\d{1,9}$/.test(text))
    throw invalidArgument(`'${name}' must be a whole number, not '${text}'.`);
  return text === undefined ? undefined : Number(text);
}
