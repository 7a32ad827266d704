import { readXml } from "../xml/read-xml.js";
import { copyOf, toXml, type XmlNode } from "../xml/write-xml.js";
import { childrenOf } from "./apply-difference.js";
import { ENGLISH, type Languages } from "./fields.js";

// Whatever reads a form, a ribbon or a process takes its English labels if it has them, and else the first.

export function needsTranslating(xml: string, languages: Languages): boolean {
  const foreign = languages.filter((language) => language !== ENGLISH);
  if (foreign.length === 0) return false;
  const codes = new Set(xml.match(/(?<=(languagecode|LCID)=["'])\d+/gi));
  return codes.size > 1 && foreign.some((language) => codes.has(String(language)));
}

function isTextIn({ attributes }: XmlNode, language: number): boolean {
  const { languagecode, LanguageCode, LCID, description, Description, Text } = attributes;
  return Number(languagecode ?? LanguageCode ?? LCID) === language && !!(description ?? Description ?? Text);
}

/** Of each label that has a text in one of `languages`, only the first such text stays. */
export function keepLanguage(node: XmlNode, languages: Languages): void {
  const children = childrenOf(node);
  const wanted = languages.map((language) => children.find((child) => isTextIn(child, language))).find(Boolean);
  if (wanted) node.content = [wanted];
  else for (const child of children) keepLanguage(child, languages);
}

/** A process has its translations beside its XAML, under the ids of its labels. */
function takeTexts(node: XmlNode, texts: ReadonlyMap<string, string>): void {
  const text = texts.get(String(node.attributes.LabelId).toLowerCase());
  if (text !== undefined) node.attributes = { ...node.attributes, Description: text };
  for (const child of childrenOf(node)) takeTexts(child, texts);
}

/** Well-formed XML with its labels in `languages`. `texts` has those that it does not hold, by label id. */
export function translated(xml: string, languages: Languages, texts: ReadonlyMap<string, string> = new Map()): string {
  if (texts.size === 0 && !needsTranslating(xml, languages)) return xml;
  const root = copyOf(readXml(xml, "The XML"));
  keepLanguage(root, languages);
  takeTexts(root, texts);
  return toXml(root, "");
}
