import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { decodeText, type FileContent } from "./decode-text.js";

export type { XmlElement };

const MAX_CHARACTERS = 20_000_000;
const MAX_DEPTH = 100;
const ENGLISH = "1033";

export interface XmlOptions {
  maxCharacters?: number;
  /** Gives each element its `start` and `end` in the text. */
  offsets?: boolean;
}

/** The root element. Entities that a DOCTYPE declares are refused, never expanded. */
export function readXml(content: FileContent, subject: string, options: XmlOptions = {}): XmlElement {
  const { maxCharacters = MAX_CHARACTERS, offsets = false } = options;
  // XML allows nothing before its declaration. Blank lines are moved behind it, so that every other line stays put.
  const text = decodeText(content, subject).replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1");
  if (text.trim() === "") throw new Error(`${subject} is empty.`);
  if (text.length > maxCharacters) throw new Error(`${subject} is longer than ${maxCharacters} characters.`);
  const tooDeep = `${subject} is nested more than ${MAX_DEPTH} levels deep.`;
  let root: XmlElement;
  try {
    // The parser refuses a document without a root.
    root = parseXml(text, { includeOffsets: offsets }).root as XmlElement;
  } catch (cause) {
    if (cause instanceof RangeError) throw new Error(tooDeep, { cause });
    throw new Error(`${subject} is not well-formed XML: ${(cause as Error).message.split("\n")[0]}`, { cause });
  }
  if (isDeeperThan(root, MAX_DEPTH)) throw new Error(tooDeep);
  return root;
}

function isDeeperThan(element: XmlElement, levels: number): boolean {
  return levels === 0 || children(element).some((child) => isDeeperThan(child, levels - 1));
}

export function children(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter((node) => node instanceof XmlElement) ?? [];
}

/** The elements at a path such as `tabs/tab`. */
export function select(parent: XmlElement | undefined, path: string): XmlElement[] {
  let found = parent ? [parent] : [];
  for (const name of path.split("/")) found = found.flatMap(children).filter((child) => child.name === name);
  return found;
}

/** The outermost elements of that name, at any depth; `root` itself if it is one. */
export function findAll(root: XmlElement, name: string): XmlElement[] {
  return root.name === name ? [root] : children(root).flatMap((child) => findAll(child, name));
}

export function flag(element: XmlElement | undefined, name: string, fallback: boolean): boolean {
  const value = element?.attributes[name]?.trim().toLowerCase();
  return value ? value === "true" || value === "1" : fallback;
}

export function requiredAttribute(element: XmlElement, name: string, subject: string): string {
  const value = element.attributes[name]?.trim();
  if (!value) throw new Error(`${subject} has a <${element.name}> without ${name}.`);
  return value;
}

/** The English one of a label's translations, or else the first. */
export function localisedText(translations: XmlElement[]): string {
  const chosen = translations.find(({ attributes }) => attributes.languagecode === ENGLISH) ?? translations[0];
  return chosen?.attributes.description ?? "";
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
