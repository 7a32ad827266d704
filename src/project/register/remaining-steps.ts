import { posix } from "node:path";
import { describeHandler, sameName } from "../../solution/door.js";
import { readRibbons } from "../build/handlers.js";
import type { Solution } from "../build/output.js";
import { isWithin } from "../files/paths.js";
import { shown } from "../files/read.js";
import type { Contents } from "../sources/contents.js";
import { describeForm, formsNaming, type ScriptedForm } from "./own-registrations.js";

function isIn(folder: string | undefined, file: string): boolean {
  return folder !== undefined && isWithin(folder, file);
}

/**
 * The forms whose handlers an environment may lack. One that is only in zips came from an environment as it is, and
 * one in the folder `shipped` goes there with that solution.
 */
export function formsToRegister(
  { project, resources }: Solution,
  { forms }: Contents,
  shipped?: string,
): ScriptedForm[] {
  const local = forms.filter(
    ({ layers }) => layers.some(({ source }) => !source?.isZip) && !layers.some(({ file }) => isIn(shipped, file)),
  );
  return formsNaming(local, [...resources, ...(project.library ? [project.library] : [])]);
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

function ribbonSteps({ project }: Solution, shipped?: string): string[] {
  return readRibbons(project)
    .filter(({ file, buttons, commands }) => buttons.length + commands.length > 0 && !isIn(shipped, file))
    .map(({ table, file, buttons, commands }) => {
      const ids = (buttons.length > 0 ? buttons : commands).map(({ id }) => id).join(", ");
      return `Ribbon buttons are not deployed. Add those of ${shown(file)} to ${table}, if it lacks them: ${ids}`;
    });
}

/** A script that nothing names never runs. Another web resource may load it, as its dependency or from its text. */
function idleScriptSteps({ project, resources }: Solution, { forms, ribbons }: Contents): string[] {
  const mentions = [
    ...[...forms, ...ribbons].map(({ xml }) => xml),
    ...resources.flatMap(({ dependencies }) => dependencies),
    ...resources.filter(({ type }) => type === "html").map(({ content }) => content.toString()),
  ].map((text) => text.toLowerCase());
  return project.scripts
    .filter(({ name }) => !mentions.some((text) => text.includes(posix.basename(name).toLowerCase())))
    .map(
      ({ name }) =>
        `No form of the project names ${name}. Add its handlers with "formwright register", or in the designer.`,
    );
}

/** What is left to do once the web resources are in an environment whose forms lack `unregistered`. */
export function remainingSteps(
  solution: Solution,
  contents: Contents,
  unregistered: ScriptedForm[],
  shipped?: string,
): string[] {
  return [...formSteps(unregistered), ...idleScriptSteps(solution, contents), ...ribbonSteps(solution, shipped)];
}
