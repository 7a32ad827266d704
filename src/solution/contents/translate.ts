import { readXml } from "../xml/read-xml.js";
import { copyOf, toXml, type XmlNode } from "../xml/write-xml.js";
import { childrenOf } from "./apply-difference.js";
import { ENGLISH } from "./fields.js";

// Whatever reads a form, a ribbon or a process takes its English labels if it has them, and else the first.

export function needsTranslating(xml: string, language: number): boolean {
  if (language === ENGLISH) return false;
  const codes = new Set(xml.match(/(?<=(languagecode|LCID)=["'])\d+/gi));
  return codes.size > 1 && codes.has(String(language));
}

function isTextIn({ attributes }: XmlNode, language: number): boolean {
  const { languagecode, LanguageCode, LCID, description, Description, Text } = attributes;
  return Number(languagecode ?? LanguageCode ?? LCID) === language && !!(description ?? Description ?? Text);
}

/** Of each label that has a text in `language`, only that text stays. */
export function keepLanguage(node: XmlNode, language: number): void {
  const wanted = childrenOf(node).find((child) => isTextIn(child, language));
  if (wanted) node.content = [wanted];
  else for (const child of childrenOf(node)) keepLanguage(child, language);
}

/** A process has its translations beside its XAML, under the ids of its labels. */
function takeTexts(node: XmlNode, texts: ReadonlyMap<string, string>): void {
  const text = texts.get(String(node.attributes.LabelId).toLowerCase());
  if (text !== undefined) node.attributes = { ...node.attributes, Description: text };
  for (const child of childrenOf(node)) takeTexts(child, texts);
}

/** Well-formed XML with its labels in `language`. `texts` has those that it does not hold, by label id. */
export function translated(xml: string, language: number, texts: ReadonlyMap<string, string> = new Map()): string {
  if (texts.size === 0 && !needsTranslating(xml, language)) return xml;
  const root = copyOf(readXml(xml, "The XML"));
  keepLanguage(root, language);
  takeTexts(root, texts);
  return toXml(root, "");
}
