import { children, type XmlElement } from "./read-xml.js";

export interface XmlNode {
  name: string;
  attributes: Record<string, string | number>;
  content: string | number | XmlNode[];
}

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** A child that is `undefined` is left out. */
export function element(
  name: string,
  content: string | number | (XmlNode | undefined)[] = [],
  attributes: XmlNode["attributes"] = {},
): XmlNode {
  return { name, attributes, content: Array.isArray(content) ? content.filter((child) => !!child) : content };
}

/** A parsed element, for writing again. Dataverse's formats have no text between elements. */
export function copyOf(source: XmlElement): XmlNode {
  const elements = children(source).map(copyOf);
  return element(source.name, elements.length === 0 && source.text.trim() ? source.text : elements, source.attributes);
}

function escaped(text: string | number, special: RegExp): string {
  return String(text).replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}

/** On one line, or with a line for each element when `indent` is given. */
export function toXml({ name, attributes, content }: XmlNode, indent?: string): string {
  // A parser would turn a literal line break or tab in an attribute into a space.
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value, /[&<>"\t\n\r]/g)}"`);
  const start = `<${name}${pairs.join("")}`;
  if (!Array.isArray(content)) return `${start}>${escaped(content, /[&<>\r]/g)}</${name}>`;
  if (content.length === 0) return `${start} />`;
  if (indent === undefined) return `${start}>${content.map((child) => toXml(child)).join("")}</${name}>`;
  const lines = content.map((child) => `${indent}  ${toXml(child, `${indent}  `)}\n`);
  return `${start}>\n${lines.join("")}${indent}</${name}>`;
}

export function toXmlFile(root: XmlNode): string {
  return `<?xml version="1.0" encoding="utf-8"?>\n${toXml(root, "")}\n`;
}
