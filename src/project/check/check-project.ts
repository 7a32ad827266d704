import { availableParallelism } from "node:os";
import { ownHandlers, UserError } from "../../solution/door.js";
import { buildToRun } from "../open/build-to-run.js";
import { bundleCustomApis } from "../open/custom-apis.js";
import { type ProjectUser, userOf } from "../open/form-setup.js";
import type { Project } from "../project.js";
import { type Contents, readContents } from "../sources/contents.js";
import { suggestion } from "../suggestion.js";
import { type CheckedForm, type Finding, withoutRepeats } from "./finding.js";
import { Runner } from "./runner.js";
import { ScriptSource } from "./script-source.js";
import { neverRuns, type RegisteredForm } from "./static/registrations.js";
import { parameterFindings, registrationFindings, scriptedForms, scriptFindings } from "./static/static-findings.js";

const MOST_RUNNERS = 4;
/** Starting a runner takes as long as checking several forms. */
const FORMS_PER_RUNNER = 8;

export interface CheckOptions {
  /** None means all. */
  tables: readonly string[];
  /** Told of what is broken in the project's solutions. */
  onProblem(message: string): void;
  onProgress(form: CheckedForm, done: number, total: number): void;
}

/** Runs each form that has handlers. The result is in the order of the project's forms. */
export async function checkProject(project: Project, options: CheckOptions): Promise<CheckedForm[]> {
  const { tables, onProblem, onProgress } = options;
  const contents = readContents(project, userOf(project).language);
  for (const { message } of contents.problems) onProblem(message);
  requireTables(contents, tables);
  const { resources } = await buildToRun(project);
  const forms = scriptedForms(contents.forms, contents.processes, resources).filter(
    ({ part }) => !tables.length || tables.includes(part.table),
  );
  const setup = { contents, resources, apis: await bundleCustomApis(project), users: usersOf(project, contents) };

  const count = Math.min(MOST_RUNNERS, availableParallelism(), Math.ceil(forms.length / FORMS_PER_RUNNER));
  const runners = Array.from({ length: count }, () => new Runner(setup));
  const waiting = [...forms.entries()];
  const checked: CheckedForm[] = [];
  let done = 0;
  const work = async (runner: Runner): Promise<void> => {
    while (waiting.length > 0) {
      const [index, form] = waiting.shift()!;
      checked[index] = await checkForm(form, contents, runner, project.folder);
      onProgress(checked[index], ++done, forms.length);
    }
  };
  try {
    await Promise.all(runners.map(work));
    return checked;
  } finally {
    waiting.length = 0;
    for (const runner of runners) runner.stop();
  }
}

function requireTables({ forms }: Contents, tables: readonly string[]): void {
  const known = [...new Set(forms.map(({ table }) => table))];
  const unknown = tables.find((table) => !known.includes(table));
  if (unknown !== undefined)
    throw new UserError(`The project has no form of the table "${unknown}". ${suggestion(unknown, known)}`);
}

/** Unless the config chooses the roles, a second user has them all, to reach what scripts keep for some. */
function usersOf(project: Project, { roles }: Contents): ProjectUser[] {
  const user = userOf(project);
  return project.user.roles ? [user] : [user, { ...user, roles: [...new Set(["System Administrator", ...roles])] }];
}

async function checkForm(
  form: RegisteredForm,
  contents: Contents,
  runner: Runner,
  folder: string,
): Promise<CheckedForm> {
  const { part, definition, resources } = form;
  const handlers = ownHandlers(definition).filter((handler) => !neverRuns(handler, form));
  const [library] = handlers.flatMap((handler) => resources.find(handler.library) ?? []);
  const suspect = library && ScriptSource.of(library).placeOf(0).file;
  const ofRun = await runner.check({ index: contents.forms.indexOf(part), handlers }, suspect);
  const ofScripts = scriptFindings(form);
  // The mock form may word a deprecated call otherwise, but names the same remedy.
  const remedyOf = ({ problem }: Finding): string => problem.replace(/^.* is deprecated\./, "");
  const isSaid = (finding: Finding): boolean =>
    finding.kind === "warning" &&
    ofScripts.some((other) => other.file === finding.file && remedyOf(other) === remedyOf(finding));
  const findings = [
    ...registrationFindings(form, folder),
    ...parameterFindings(form, contents, folder),
    ...ofScripts,
    ...ofRun.filter((item) => !isSaid(item)),
  ];
  return { table: part.table, name: part.name, id: part.id, findings: withoutRepeats(findings) };
}
