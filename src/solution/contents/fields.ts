import { children, select, type XmlElement } from "../xml/read-xml.js";
import type { Found } from "./solution-files.js";

/** A label in each of its languages. */
export type Translations = { Label: string; LanguageCode: number }[];

/** The user's language, and then the base language, which stands in for a label that lacks a translation. */
export type Languages = readonly [number, ...number[]];

export const ENGLISH = 1033;

/** An element's children by name, since most of a solution's facts are the text of a child. */
export class Fields {
  readonly #children: Map<string, XmlElement>;

  constructor(readonly element: XmlElement | undefined) {
    this.#children = new Map(children(element).map((child) => [child.name.toLowerCase(), child]));
  }

  child(name: string): XmlElement | undefined {
    return this.#children.get(name.toLowerCase());
  }

  text(name: string): string | undefined {
    return this.child(name)?.text.trim() || undefined;
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw new Error(`The <${this.element?.name}> has no <${name}>.`);
    return text;
  }

  number(name: string): number | undefined {
    const value = Number(this.text(name));
    return Number.isFinite(value) ? value : undefined;
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name)?.toLowerCase();
    return text === undefined ? undefined : text === "1" || text === "true";
  }

  translations(name: string): Translations {
    return translationsIn(this.child(name));
  }
}

export function translationsIn(list: XmlElement | undefined): Translations {
  return children(list).flatMap(({ attributes: { description, languagecode } }) =>
    description ? { Label: description, LanguageCode: Number(languagecode) || ENGLISH } : [],
  );
}

/** The text in the first of `languages` that has one. */
export function preferred<Text extends { LanguageCode?: number }>(
  texts: readonly Text[],
  languages: Languages,
): Text | undefined {
  return languages.map((code) => texts.find(({ LanguageCode }) => LanguageCode === code)).find(Boolean);
}

/** The translation in one of `languages`, or else in English, or else the first. */
export function inLanguage(translations: Translations, languages: Languages): Translations[number] | undefined {
  return preferred(translations, [...languages, ENGLISH]) ?? translations[0];
}

export function within(parent: Found | undefined, path: string): Found[] {
  return parent ? select(parent.element, path).map((element) => ({ ...parent, element })) : [];
}
