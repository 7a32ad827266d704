import { inLanguage, type Translations } from "../../solution/door.js";
import type { Label } from "../../testing/dataverse/door.js";

/** A label as the service sends it to a user of that language. */
export function toLabel(translations: Translations, language: number): Label {
  const LocalizedLabels = translations.map((label) => ({ ...label, LanguageCode: label.LanguageCode || language }));
  return { LocalizedLabels, UserLocalizedLabel: inLanguage(LocalizedLabels, language) ?? null };
}

/** A copy of some metadata in which each label that has a text in `language` shows that one. */
export function relabelled<Value>(value: Value, language: number): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => relabelled(item, language)) as Value;
  if (typeof value !== "object" || value === null) return value;
  const wanted = (value as Label).LocalizedLabels?.find(({ LanguageCode }) => LanguageCode === language);
  if (wanted) return { ...value, UserLocalizedLabel: wanted };
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, relabelled(item, language)])) as Value;
}
