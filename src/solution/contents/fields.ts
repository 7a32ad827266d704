import { children, select, type XmlElement } from "../xml/read-xml.js";
import type { Found } from "./solution-files.js";

/** A label in each of its languages. */
export type Translations = { Label: string; LanguageCode: number }[];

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
    return children(this.child(name)).flatMap(({ attributes: { description, languagecode } }) =>
      description ? { Label: description, LanguageCode: Number(languagecode) || ENGLISH } : [],
    );
  }
}

/** The translation in `language`, or else in English, or else the first. */
export function inLanguage(translations: Translations, language: number): Translations[number] | undefined {
  const find = (code: number): Translations[number] | undefined =>
    translations.find(({ LanguageCode }) => LanguageCode === code);
  return find(language) ?? find(ENGLISH) ?? translations[0];
}

export function within(parent: Found | undefined, path: string): Found[] {
  return parent ? select(parent.element, path).map((element) => ({ ...parent, element })) : [];
}
