import { parse } from "node:path";
import {
  decodeText,
  FORM_TYPES,
  type FormLayer,
  idOf,
  type Languages,
  type MergedForm,
  mergeForm,
  readFormLayer,
  readXml,
} from "../../solution/door.js";
import { readWith, shown } from "../files/read.js";
import { sortedBy } from "../order.js";
import type { Project } from "../project.js";

function readListed({ table, file }: Project["forms"][number], languages: Languages): FormLayer {
  return readWith(file, (bytes, subject) => {
    const xml = decodeText(bytes, subject);
    const layer = readFormLayer(readXml(xml, subject), xml, languages, subject);
    const isQuickCreate = FORM_TYPES.get(layer.definition.type?.toLowerCase() ?? "") === "quickCreate";
    return { ...layer, table, file, type: isQuickCreate ? "quickCreate" : "main" };
  });
}

/** A sentence for each listed form that is partial. The preview marks those of the solutions, which can be many. */
export function partialForms(forms: readonly MergedForm[]): string[] {
  return forms
    .filter(({ isPartial, source }) => isPartial && !source)
    .map(
      ({ file }) =>
        `${shown(file)} is a partial form: it holds only what it changes in another. ` +
        'For the whole form, add the solution that has it to "sources", or pull it.',
    );
}

function merged(layers: FormLayer[], languages: Languages): MergedForm {
  const { table, file, id, source } = layers.at(-1)!;
  const { name } = parse(file);
  return mergeForm(layers, languages, { id: idOf(`${table} ${name}`), name: source ? (id ?? name) : name });
}

/** Of forms with one name, that in use comes first, so its type gets the plain name. */
function placeInList({ table, name, isInactive = false, id }: MergedForm): string {
  return `${table} ${name.toLowerCase()}\n${Number(isInactive)} ${id}`;
}

/**
 * The forms that the config lists, in its order, and then those of the solutions by table and name. A listed form
 * replaces the solutions' copies of it, unless it is only a difference: then it lies over them.
 */
export function readForms(entries: Project["forms"], ofSolutions: FormLayer[][], languages: Languages): MergedForm[] {
  const listed = entries.map((entry) => readListed(entry, languages));
  const copiesOf = ({ table, id }: FormLayer, layers: FormLayer[]): FormLayer[] =>
    layers.filter((layer) => id !== undefined && layer.id === id && layer.table === table);
  const differences = listed.filter(({ isDifference }) => isDifference);
  const own = listed.flatMap((form) => {
    const topmost = copiesOf(form, differences).at(-1) ?? form;
    if (topmost !== form) return [];
    const layers = form.isDifference ? copiesOf(form, [...ofSolutions.flat(), ...listed]) : [];
    return merged(layers.length > 0 ? layers : [form], languages);
  });
  const others = ofSolutions
    .filter(([first]) => copiesOf(first!, listed).length === 0)
    .map((layers) => merged(layers, languages));
  return [...own, ...sortedBy(others, placeInList)];
}
