import { type FormPart, plainGuid } from "../../solution/door.js";
import { refuseName } from "../../testing/xrm/door.js";

/** A table's form by its name or id. Without either, its first active main form, and one with handlers before others. */
export function findForm(forms: readonly FormPart[], table: string, wanted: string | undefined): FormPart {
  const ofTable = forms.filter((form) => form.table === table);
  if (ofTable.length === 0)
    refuseName(
      "form of the table",
      table,
      forms.map((form) => form.table),
    );
  const named = wanted === undefined ? ofTable : ofTable.filter((form) => isNamed(form, wanted));
  const rank = ({ type, xml, isInactive }: FormPart): number =>
    (isInactive ? 4 : 0) + (type === "main" ? 0 : 2) + (xml.includes("<Handler ") ? 0 : 1);
  const [best, second] = named.toSorted((first, other) => rank(first) - rank(other) || orderOf(first) - orderOf(other));
  if (!best)
    refuseName(
      `form of ${table} named`,
      wanted,
      ofTable.map(({ name }) => name),
    );
  if (wanted === undefined || !second || rank(second) > rank(best)) return best;
  throw new Error(`${table} has several forms named "${wanted}". Give an id: ${named.map(({ id }) => id).join(", ")}.`);
}

/** The form order that a maker has set. The config's own forms stay in the order in which it lists them. */
function orderOf({ xml, source }: FormPart): number {
  if (!source) return -1;
  return Number(/<DisplayConditions\s[^>]*?\bOrder="(\d+)"/.exec(xml)?.[1] ?? Number.MAX_SAFE_INTEGER);
}

function isNamed({ id, name }: FormPart, wanted: string): boolean {
  return name.toLowerCase() === wanted.toLowerCase() || id === plainGuid(wanted);
}
