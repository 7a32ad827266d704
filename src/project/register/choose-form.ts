import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import {
  type FormPart,
  isDifference,
  type Origin,
  plainGuid,
  sameName,
  type SolutionSource,
  UserError,
} from "../../solution/door.js";
import { openEditor, unpackFirst } from "../edit/open-editor.js";
import { pathAsSaved } from "../edit/path-as-saved.js";
import { shown } from "../files/read.js";
import { suggestion } from "../suggestion.js";
import { narrowed } from "./narrowed.js";
import { describeForm } from "./own-registrations.js";

/** A zip that was only extracted keeps every form in this one file. */
const ALL_IN_ONE = /[\\/]customizations\.xml$/i;

function listed(forms: FormPart[]): string {
  return forms.map(({ name, id, type }) => `"${name}" (${type === "main" ? "" : "quick create, "}${id})`).join(", ");
}

/** The form of that name or id; without one, the table's only active main form. */
export function chooseForm(all: FormPart[], table: string, wanted?: string): FormPart {
  const forms = all.filter((form) => form.table === table);
  if (forms.length === 0) {
    const tables = [...new Set(all.map((form) => form.table))];
    const hint = tables.length > 0 ? `${suggestion(table, tables)} ` : "";
    throw new UserError(`The project has no form of ${table}. ${hint}Pull one, and list it under "forms".`);
  }
  const isWanted = ({ name, id }: FormPart): boolean => sameName(name, wanted?.trim()) || id === plainGuid(wanted);
  const named = wanted === undefined ? forms : forms.filter(isWanted);
  if (named.length === 0) throw new UserError(`${table} has no form "${wanted}". It has ${listed(forms)}.`);
  const [only, ...others] = narrowed(named, [
    ({ isInactive }) => !isInactive,
    ({ type }) => wanted !== undefined || type === "main",
  ]);
  if (only && others.length === 0) return only;
  throw new UserError(`Choose a form of ${table} with --form, by name or id: ${listed(named)}.`);
}

export interface Preference {
  /** A solution's unique name or folder, from the user. */
  source?: string;
  /** The unique names of the solutions where the handler best belongs, the best first. */
  solutions: string[];
  /** Whether the handlers go in a file of the project, so that no solution is edited. */
  overlay?: boolean;
}

function isSource(source: SolutionSource | undefined, wanted: string): boolean {
  return !!source && (sameName(source.name, wanted) || source.path === resolve(wanted));
}

function sourceNames(layers: Origin[]): string {
  return [...new Set(layers.map(({ source, file }) => shown(source?.path ?? file)))].join(", ");
}

/** A file, and its twin if it has one: pac takes one for a managed zip and the other for an unmanaged one. */
function withTwin(file: string): string[] {
  const plain = basename(file).replace(/_managed(\.xml)$/i, "$1");
  const names = new Set([plain, plain.replace(/\.xml$/i, "_managed$&")]);
  return [...names].map((name) => pathAsSaved(dirname(file), name)).filter(existsSync);
}

/** Of several solutions that hold the form: the one that is preferred, else the one that holds it whole. */
function chooseLayer(form: FormPart, layers: Origin[], { solutions }: Preference): Origin {
  const left = narrowed(layers, [
    ({ source }) => !source,
    ...solutions.map((name) => (layer: Origin) => sameName(layer.source?.name, name)),
    ({ file }) => withTwin(file).every((copy) => !isDifference(openEditor(copy))),
  ]);
  if (new Set(left.map(({ file }) => withTwin(file)[0])).size === 1) return left[0]!;
  throw new UserError(`Several solutions hold ${describeForm(form)}. Choose one with --source: ${sourceNames(left)}.`);
}

/** The files in which a form is to be edited. It has none if it is yet to get an overlay. */
export function filesOf(form: FormPart, preference: Preference): string[] {
  const { source: wanted } = preference;
  const layers = form.layers.filter(({ source }) => wanted === undefined || isSource(source, wanted));
  const [first] = layers;
  if (!first) throw new UserError(`${wanted} lacks ${describeForm(form)}. It is in ${sourceNames(form.layers)}.`);

  const editable = preference.overlay
    ? form.layers.filter(({ source }) => !source)
    : layers.filter(({ source, file }) => !source || !(source.isZip || ALL_IN_ONE.test(file)));
  if (editable.length > 0) return withTwin(chooseLayer(form, editable, preference).file);
  if (preference.overlay) return [];
  const zip = first.source!.path;
  throw new UserError(
    `${shown(zip)} holds ${describeForm(form)}, and a zip is not edited. ` +
      `${unpackFirst(zip)}, and list that folder under "sources" instead. ` +
      "Or pass --overlay, to keep your handlers in a file of the project.",
  );
}
