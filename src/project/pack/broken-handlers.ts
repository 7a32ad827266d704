import { formHandlers, solutionRibbonHandlers } from "../build/handlers.js";
import type { Solution } from "../build/output.js";
import { checkHandlers } from "../build/references.js";
import { isAnsweredFor } from "../build/source-resources.js";
import { readForms } from "../sources/read-forms.js";
import { labelLanguages, readSources } from "../sources/read-sources.js";

/**
 * The handlers of an unpacked solution whose functions would go when the project's scripts replace its own. The build
 * finds them only if that solution is among the sources.
 */
export function brokenHandlers(folder: string, { project, resources }: Solution): string[] {
  const sources = readSources({ ...project, sources: [folder] });
  const forms = readForms([], sources.forms, labelLanguages(project));
  const handlers = [...formHandlers(forms), ...solutionRibbonHandlers(sources)].filter((handler) =>
    isAnsweredFor(handler, resources, sources),
  );
  return [...new Set(checkHandlers(handlers, project, resources).errors)];
}
