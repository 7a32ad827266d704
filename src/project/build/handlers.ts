import { type MergedForm, readRibbonXml, type RibbonDefinition, ownHandlers } from "../../solution/door.js";
import { readWith, shown } from "../files/read.js";
import type { Project } from "../project.js";
import type { Sources } from "../sources/read-sources.js";

/** A function that a form or a ribbon calls by name. */
export interface Handler {
  functionName: string;
  library: string;
  /** The file that names it. */
  source: string;
  /** Set for one of a solution's, which the project may have no way to correct. */
  isOfSolution?: boolean;
}

export type Ribbon = Project["ribbons"][number] & RibbonDefinition;

export function readRibbons({ ribbons }: Project): Ribbon[] {
  return ribbons.map((ribbon) => ({ ...ribbon, ...readWith(ribbon.file, readRibbonXml) }));
}

/** How a message names a form. */
export function shownForm({ file, name, source }: MergedForm): string {
  return source ? `${shown(file)}, form "${name}"` : shown(file);
}

export function formHandlers(forms: MergedForm[]): Handler[] {
  return forms
    .filter(({ type }) => type !== "quickView")
    .flatMap((form) =>
      ownHandlers(form.definition).map(({ functionName, library }) => ({
        functionName,
        library,
        source: shownForm(form),
        isOfSolution: form.source !== undefined,
      })),
    );
}

export function solutionRibbonHandlers({ ribbons }: Sources): Handler[] {
  return ribbons
    .flatMap(({ table, file, xml }) => ribbonHandlers({ table, file, ...readRibbonXml(xml) }))
    .map((handler) => ({ ...handler, isOfSolution: true }));
}

export function ribbonHandlers({ file, functions }: Ribbon): Handler[] {
  // Ribbon tools load a further library by "calling" isNaN from it.
  const called = functions.filter(({ functionName }) => functionName !== "isNaN");
  return called.map(({ functionName, library }) => ({ functionName, library, source: shown(file) }));
}
