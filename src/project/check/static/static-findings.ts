import { type FormPart, type MergedForm, ownHandlers, type ProcessPart, readFormXml } from "../../../solution/door.js";
import { parameterProblems } from "../../build/no-code/parameter-problems.js";
import type { Resource } from "../../build/resources.js";
import { pathFrom } from "../../files/paths.js";
import type { Contents } from "../../sources/contents.js";
import { WebResources } from "../../window/web-resources.js";
import { type Finding, withoutRepeats } from "../finding.js";
import { ScriptSource } from "../script-source.js";
import { findOldCalls } from "./old-calls.js";
import { HANDLER_CHECKS, type RegisteredForm } from "./registrations.js";

const oldCalls = new WeakMap<Resource, Finding[]>();

/** The forms that have handlers. */
export function scriptedForms(
  forms: readonly FormPart[],
  processes: readonly ProcessPart[],
  built: readonly Resource[],
): RegisteredForm[] {
  const resources = new WebResources(built);
  return forms
    .filter(({ xml }) => /<Handler\b/.test(xml))
    .map((part) => {
      const definition = readFormXml(part.xml);
      const columns = [...definition.controls.flatMap(({ column }) => column ?? []), ...definition.hiddenColumns];
      return { part, definition, columns, processes, resources };
    })
    .filter(({ definition }) => ownHandlers(definition).length > 0);
}

function oldCallsIn(resource: Resource): Finding[] {
  if (!oldCalls.has(resource)) oldCalls.set(resource, findOldCalls(ScriptSource.of(resource)));
  return oldCalls.get(resource)!;
}

export function registrationFindings(form: RegisteredForm, folder: string): Finding[] {
  const file = pathFrom(folder, form.part.file);
  const warnings = ownHandlers(form.definition).flatMap((handler) =>
    HANDLER_CHECKS.flatMap((check) => check(handler, form) ?? []),
  );
  return withoutRepeats(
    warnings.map((warning) => ({
      kind: "warning",
      ...(typeof warning === "string" ? { problem: warning, file } : warning),
    })),
  );
}

export function parameterFindings({ part, definition }: RegisteredForm, contents: Contents, folder: string): Finding[] {
  const file = pathFrom(folder, part.file);
  return parameterProblems(part, definition, contents).map((problem) => ({ ...problem, file }));
}

export function scriptFindings({ definition, resources }: RegisteredForm): Finding[] {
  const libraries = [...definition.libraries, ...ownHandlers(definition).map(({ library }) => library)];
  return resources.withDependencies(libraries).found.flatMap(oldCallsIn);
}

/** What `check` finds without a run, as lines for `build`. */
export function staticWarnings(
  forms: readonly MergedForm[],
  processes: readonly ProcessPart[],
  resources: readonly Resource[],
  folder: string,
): string[] {
  const where = ({ file, line }: Finding): string => (line ? `${file}:${line}` : `${file}`);
  const parts = forms.flatMap(({ type, ...form }) => (type === "quickView" ? [] : { ...form, type }));
  return scriptedForms(parts, processes, resources).flatMap((form) => [
    ...registrationFindings(form, folder).map(
      (finding) => `${where(finding)}: on the ${form.part.table} form "${form.part.name}", ${finding.problem}`,
    ),
    ...scriptFindings(form).map((finding) => `${where(finding)}: ${finding.problem}`),
  ]);
}
