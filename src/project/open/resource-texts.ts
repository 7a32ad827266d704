import { readResxName, readXml, select } from "../../solution/door.js";
import type { ServedResource } from "../window/web-resources.js";

/** Texts by web resource and key. */
export type Texts = Record<string, Record<string, string>>;

/** A broken file has none. The build, or the reading of its solution, has named it. */
function textsIn({ name, content }: ServedResource): Record<string, string> | undefined {
  try {
    const items = select(readXml(content, name), "data");
    return Object.fromEntries(items.map((item) => [item.attributes.name, select(item, "value")[0]?.text ?? ""]));
  } catch {
    return undefined;
  }
}

/** The texts of RESX web resources in the user's language. One that it lacks is taken from the base language. */
export function readTexts(resources: readonly ServedResource[], baseLanguage: number, userLanguage: number): Texts {
  const texts = new Map<string, Record<string, string>>();
  for (const language of new Set([baseLanguage, userLanguage])) {
    for (const resource of resources.filter(({ type }) => type === "resx")) {
      const { baseName, language: ownLanguage = resource.language ?? baseLanguage } = readResxName(resource.name);
      const own = ownLanguage === language && textsIn(resource);
      if (own) texts.set(baseName, { ...texts.get(baseName), ...own });
    }
  }
  return Object.fromEntries(texts);
}
