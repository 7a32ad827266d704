import { blamingUser, readXml, select } from "../../solution/door.js";
import type { ServedResource } from "../window/web-resources.js";

/** `fab_/texts.1033.resx` holds the English texts of what a script calls `fab_/texts`. */
const RESX_NAME = /^(.*?)(?:\.(\d{4,5}))?(?:\.resx)?$/i;

/** Texts by web resource and key. */
export type Texts = Record<string, Record<string, string>>;

/** The texts of RESX web resources in the user's language. One that it lacks is taken from the base language. */
export function readTexts(resources: readonly ServedResource[], baseLanguage: number, userLanguage: number): Texts {
  const texts = new Map<string, Record<string, string>>();
  for (const language of new Set([baseLanguage, userLanguage])) {
    for (const { name, content } of resources.filter(({ type }) => type === "resx")) {
      const [, baseName = name, ownLanguage = baseLanguage] = RESX_NAME.exec(name) ?? [];
      if (Number(ownLanguage) !== language) continue;
      const items = blamingUser(() => select(readXml(content, name), "data"));
      const entries = items.map((item) => [item.attributes.name, select(item, "value")[0]?.text ?? ""]);
      texts.set(baseName, { ...texts.get(baseName), ...Object.fromEntries(entries) });
    }
  }
  return Object.fromEntries(texts);
}
