import { blamingUser, readResxName, readXml, select } from "../../solution/door.js";
import type { ServedResource } from "../window/web-resources.js";

/** Texts by web resource and key. */
export type Texts = Record<string, Record<string, string>>;

/** The texts of RESX web resources in the user's language. One that it lacks is taken from the base language. */
export function readTexts(resources: readonly ServedResource[], baseLanguage: number, userLanguage: number): Texts {
  const texts = new Map<string, Record<string, string>>();
  for (const language of new Set([baseLanguage, userLanguage])) {
    for (const { name, content, language: given } of resources.filter(({ type }) => type === "resx")) {
      const { baseName, language: ownLanguage = given ?? baseLanguage } = readResxName(name);
      if (ownLanguage !== language) continue;
      const items = blamingUser(() => select(readXml(content, name), "data"));
      const entries = items.map((item) => [item.attributes.name, select(item, "value")[0]?.text ?? ""]);
      texts.set(baseName, { ...texts.get(baseName), ...Object.fromEntries(entries) });
    }
  }
  return Object.fromEntries(texts);
}
