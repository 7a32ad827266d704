import type { MergedForm } from "../../../solution/door.js";
import type { Project } from "../../project.js";
import { readModel } from "../../sources/read-model.js";
import { shownForm } from "../handlers.js";
import type { Findings } from "../references.js";
import { noCodeHandlers, parameterProblems } from "./parameter-problems.js";

/** A mistake on a solution's form fails the build only if the project brings the library, and so answers for it. */
export function checkParameters(forms: readonly MergedForm[], project: Project): Findings {
  const findings: Findings = { errors: [], warnings: [] };
  const concerned = forms.filter(({ type, definition }) => type !== "quickView" && noCodeHandlers(definition).length);
  if (concerned.length === 0) return findings;

  const { metadata, knowledge, sources } = readModel(project);
  const evidence = { metadata, knowledge, processes: sources.processes };
  for (const form of concerned) {
    for (const { kind, problem } of parameterProblems(form, form.definition, evidence)) {
      const list = kind === "error" && (!form.source || project.library) ? findings.errors : findings.warnings;
      list.push(`${shownForm(form)}: ${problem}`);
    }
  }
  return findings;
}
