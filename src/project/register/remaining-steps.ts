import { posix } from "node:path";
import {
  blamingUser,
  decodeText,
  describeHandler,
  missingFrom,
  readRibbonXml,
  type RibbonPart,
  sameName,
} from "../../solution/door.js";
import type { Solution } from "../build/output.js";
import { isWithin } from "../files/paths.js";
import { readWith, shown } from "../files/read.js";
import { readSources } from "../sources/read-sources.js";
import { describeForm, formsNaming, isAnything, readProjectForms, type ScriptedForm } from "./own-registrations.js";

function isIn(folder: string | undefined, file: string): boolean {
  return folder !== undefined && isWithin(folder, file);
}

function isSameForm(first: { table: string; id?: string }, second: { table: string; id?: string }): boolean {
  return first.id === second.id && first.table === second.table;
}

function ownScripts({ project, resources }: Solution): { name: string }[] {
  return [...resources, ...(project.library ? [project.library] : [])];
}

/** The forms as the solutions alone have them. */
function sourceForms({ project }: Solution, scripts: { name: string }[]): ScriptedForm[] {
  return formsNaming({ ...project, forms: [] }, scripts);
}

/**
 * What the config's forms name of these scripts and no solution's copy of them does. A solution takes its own
 * handlers along, and so does the folder `shipped`.
 */
function onlyInListedForms(solution: Solution, scripts: { name: string }[], shipped?: string): ScriptedForm[] {
  const ofSolutions = sourceForms(solution, scripts);
  return formsNaming(solution.project, scripts)
    .filter(({ form }) => form.layers.some(({ source, file }) => !source && !isIn(shipped, file)))
    .map((scripted) => {
      const copy = ofSolutions.find((other) => isSameForm(other.form, scripted.form));
      return copy ? { form: scripted.form, ...missingFrom(copy, scripted) } : scripted;
    })
    .filter(isAnything);
}

export function formsToRegister(solution: Solution, shipped?: string): ScriptedForm[] {
  return onlyInListedForms(solution, ownScripts(solution), shipped);
}

/** What the project adds to a solution's form from a solution's scripts. `deploy --register` leaves those out. */
export function borrowedHandlers(solution: Solution, shipped?: string): ScriptedForm[] {
  const { webResources, forms } = readSources(solution.project);
  const own = ownScripts(solution);
  const scripts = webResources.filter(({ name }) => !own.some((script) => sameName(script.name, name)));
  if (scripts.length === 0 || solution.project.forms.length === 0) return [];
  return onlyInListedForms(solution, scripts, shipped).filter(({ form }) =>
    forms.flat().some((layer) => isSameForm(layer, form)),
  );
}

/** A zip came from an environment as it is. A folder may have been edited since, as `register` does. */
export function sourceSteps(solution: Solution, shipped?: string): string[] {
  const layers = sourceForms(solution, ownScripts(solution))
    .filter(({ form }) => !form.layers.some(({ file }) => isIn(shipped, file)))
    .flatMap(({ form }) => form.layers);
  const folders = new Set(layers.flatMap(({ source }) => (source && !source.isZip ? shown(source.path) : [])));
  return [...folders].map(
    (folder) =>
      `The forms in ${folder} have their handlers. If you have changed those, pack and import that solution too.`,
  );
}

function formSteps(forms: ScriptedForm[]): string[] {
  return forms.map(({ form, libraries, handlers }) => {
    const alone = libraries.filter(({ name }) => !handlers.some(({ library }) => sameName(library, name)));
    const entries = [
      ...alone.map(({ name }) => `the library ${name}`),
      ...handlers.map((handler) => `${describeHandler(handler)}, from ${handler.library}`),
    ];
    return [`Add to ${describeForm(form)}, and publish it:`, ...entries.map((entry) => `  ${entry}`)].join("\n");
  });
}

function mentions(texts: string[], name: string): boolean {
  return texts.some((text) => text.toLowerCase().includes(name.toLowerCase()));
}

/** Those that the config lists, and those of unpacked sources that call the project's scripts. */
function ownRibbons({ project, resources }: Solution): RibbonPart[] {
  const listed = project.ribbons.map(({ table, file }) => ({ table, file, xml: readWith(file, decodeText) }));
  const others = readSources(project).ribbons.filter(
    ({ source, file, xml }) =>
      !source?.isZip &&
      !listed.some((ribbon) => ribbon.file === file) &&
      resources.some(({ name }) => mentions([xml], name)),
  );
  return [...listed, ...others];
}

function ribbonSteps({ table, file, xml }: RibbonPart): string[] {
  const { buttons, commands } = blamingUser(() => readRibbonXml(xml, shown(file)));
  const ids = (buttons.length > 0 ? buttons : commands).map(({ id }) => id).join(", ");
  const target = table || "the application's ribbon";
  return ids
    ? [`Ribbon buttons are not deployed. Add those of ${shown(file)} to ${target}, if it lacks them: ${ids}`]
    : [];
}

function markupIn(project: Solution["project"]): string[] {
  const { forms, ribbons } = readSources(project);
  return [...forms.flat(), ...ribbons].map(({ xml }) => xml);
}

/** A script that nothing names never runs. Another web resource may load it, as its dependency or from its text. */
function idleScriptSteps({ project, resources }: Solution, ribbons: RibbonPart[], shipped?: string): string[] {
  const texts = [
    ...[...readProjectForms(project), ...readSources(project).ribbons, ...ribbons].map(({ xml }) => xml),
    ...resources.flatMap(({ dependencies }) => dependencies),
    ...resources.filter(({ type }) => type === "html").map(({ content }) => content.toString()),
  ];
  const idle = project.scripts.filter(({ name }) => !mentions(texts, posix.basename(name)));
  const shippedTexts = shipped && idle.length > 0 ? markupIn({ ...project, sources: [shipped] }) : [];
  return idle
    .filter(({ name }) => !mentions(shippedTexts, posix.basename(name)))
    .map(
      ({ name }) =>
        `No form of the project names ${name}. Add its handlers with "formwright register", or in the designer.`,
    );
}

/** What is left to do once the web resources are in an environment whose forms lack `unregistered`. */
export function remainingSteps(solution: Solution, unregistered: ScriptedForm[], shipped?: string): string[] {
  const ribbons = ownRibbons(solution);
  return [
    ...formSteps(unregistered),
    ...idleScriptSteps(solution, ribbons, shipped),
    ...ribbons.filter(({ file }) => !isIn(shipped, file)).flatMap(ribbonSteps),
  ];
}
