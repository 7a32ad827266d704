import { inLanguage, type Languages, preferred, type Translations } from "../../solution/door.js";
import type { Label } from "../../testing/dataverse/door.js";

/** A label as the service sends it to a user of those languages. */
export function toLabel(translations: Translations, languages: Languages): Label {
  const LocalizedLabels = translations.map((label) => ({ ...label, LanguageCode: label.LanguageCode || languages[0] }));
  return { LocalizedLabels, UserLocalizedLabel: inLanguage(LocalizedLabels, languages) ?? null };
}

/** A copy of some metadata in which each label that has a text in one of `languages` shows that one. */
export function relabelled<Value>(value: Value, languages: Languages): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => relabelled(item, languages)) as Value;
  if (typeof value !== "object" || value === null) return value;
  const wanted = preferred((value as Label).LocalizedLabels ?? [], languages);
  if (wanted) return { ...value, UserLocalizedLabel: wanted };
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, relabelled(item, languages)])) as Value;
}
