import {
  type Added,
  addRegistrations,
  blamingUser,
  columnsOn,
  describeHandler,
  type FormEvent,
  formIn,
  type FormPart,
  isDifference,
  isSameHandler,
  missingFrom,
  readHandlerParameters,
  readXml,
  type Registration,
  type Registrations,
  sameName,
  UserError,
  type XmlEditor,
} from "../../solution/door.js";
import { findResource } from "../build/references.js";
import type { Resource } from "../build/resources.js";
import { openEditor } from "../edit/open-editor.js";
import type { Edits } from "../edit/save-edits.js";
import { shown } from "../files/read.js";
import type { Project } from "../project.js";
import type { Contents } from "../sources/contents.js";
import { suggestion } from "../suggestion.js";
import { chooseForm, filesOf } from "./choose-form.js";
import { type Candidate, findLibrary } from "./find-library.js";
import { newHandlersFile } from "./handlers-file.js";
import { describeForm, registrationsIn } from "./own-registrations.js";

export interface RegisterRequest {
  table: string;
  form?: string;
  source?: string;
  library?: string;
  parameters?: string;
  overlay?: boolean;
  handlers: { event: FormEvent; functionName: string }[];
}

/** A built project. Its `resources` include those that other solutions bring. */
export interface Registrable {
  project: Project;
  resources: Resource[];
  contents: Contents;
}

export interface RegisterPlan {
  form: FormPart;
  edits: Edits;
  /** By file. */
  added: Map<string, Added>;
  /** The file that is made, and listed in the config, as an overlay. */
  newFile?: string;
  warnings: string[];
}

interface Checked {
  handlers: Registration[];
  warnings: string[];
}

/** A partial form may have the column in the base that is not here, so then the table's columns count too. */
function checkColumn(column: string, form: FormPart, { metadata, knowledge }: Contents): string[] {
  const shownColumns = columnsOn(formIn(readXml(form.xml, form.file), form.file));
  if (shownColumns.includes(column)) return [];
  const problem = `${column} is not on ${describeForm(form)}`;
  const table = metadata.find(({ LogicalName }) => LogicalName === form.table);
  const mayExist =
    !knowledge.get(form.table)?.isComplete || table?.Attributes.some(({ LogicalName }) => LogicalName === column);
  if (form.isPartial && mayExist) return [`${problem}, as far as the project holds that form.`];
  throw new UserError(`${problem}, so its OnChange would never fire. ${suggestion(column, shownColumns)}`);
}

/** Of handlers that a form has already, and that would not run as `wanted` says. */
export function settingsWarnings(present: Registration[], wanted: Registration[], subject: string): string[] {
  return wanted.flatMap((handler) => {
    const same = present.filter((other) => isSameHandler(handler, other));
    const other = same.find(({ parameters }) => parameters === handler.parameters) ?? same[0];
    if (!other) return [];
    const differences = [
      other.enabled !== handler.enabled && (other.enabled ? "is enabled" : "is disabled"),
      handler.passExecutionContext && !other.passExecutionContext && "gets no execution context",
      other.parameters.trim() !== handler.parameters.trim() && `has the parameters (${other.parameters})`,
    ].filter(Boolean);
    if (differences.length === 0) return [];
    return `In ${subject}, ${describeHandler(handler)} ${differences.join(" and ")}. That stays as it is.`;
  });
}

/** The project's scripts, then those of its sources that none of them replaces. */
function scriptsOf({ resources, contents }: Registrable): Candidate[] {
  const others = contents.webResources.filter(({ name }) => !findResource(resources, name));
  return [...resources, ...others.map((part) => ({ ...part, external: true }))].filter(({ type }) => type === "js");
}

async function toHandlers(request: RegisterRequest, present: Registrations, built: Registrable): Promise<Checked> {
  const { library: named, parameters = "" } = request;
  const loaded = present.libraries.map(({ name }) => name);
  const checked: Checked = { handlers: [], warnings: [] };
  for (const { event, functionName } of request.handlers) {
    const { library, warning } = await findLibrary(functionName, scriptsOf(built), { named, loaded });
    const handler = { event, functionName, library, enabled: true, passExecutionContext: true, parameters };
    blamingUser(() => readHandlerParameters({ ...handler, event: event.name, internal: false }));
    if (!checked.handlers.some((other) => isSameHandler(handler, other))) checked.handlers.push(handler);
    if (warning) checked.warnings.push(warning);
  }
  return checked;
}

/** What the form's other layers give it. Adding that to a difference would list it twice. */
function inheritedBy(editors: XmlEditor[], merged: Registrations): Registrations {
  const own = editors.map(({ text, subject }) => registrationsIn(text, subject));
  const libraries = own.flatMap((copy) => copy.libraries);
  return missingFrom({ libraries, handlers: own.flatMap(({ handlers }) => handlers) }, merged);
}

/** A handler belongs in the solution that holds its library, or else the two would depend on each other. */
function homeSolutions(handlers: Registration[], { project, contents }: Registrable): string[] {
  const holders = contents.webResources.filter(({ name }) => handlers.some(({ library }) => sameName(library, name)));
  return [...holders.flatMap(({ source }) => source?.name ?? []), project.solution.name];
}

/** What adds these handlers to a form's files. It checks all, and writes nothing. */
export async function planRegistration(request: RegisterRequest, built: Registrable): Promise<RegisterPlan> {
  const form = chooseForm(built.contents.forms, request.table, request.form);
  const columnWarnings = request.handlers.flatMap(({ event: { attribute } }) =>
    attribute ? checkColumn(attribute, form, built.contents) : [],
  );
  const present = registrationsIn(form.xml, shown(form.file));
  const { handlers, warnings } = await toHandlers(request, present, built);
  const files = filesOf(form, { ...request, solutions: homeSolutions(handlers, built) });
  const isNeeded = files.length === 0 && missingFrom(present, { libraries: [], handlers }).handlers.length > 0;
  const made = isNeeded ? newHandlersFile(form, built.project.configFile) : undefined;
  const editors = new Map(made ? [[made.file, made.editor]] : files.map((file) => [file, openEditor(file)]));

  const inherited = inheritedBy([...editors.values()], present);
  const added = new Map<string, Added>();
  for (const [file, editor] of editors) {
    const base = isDifference(editor) ? inherited : undefined;
    added.set(file, addRegistrations(editor, { libraries: [], handlers }, base));
  }
  const edits: Edits = new Map([...editors].map(([file, { bytes }]) => [file, bytes]));
  if (made) edits.set(built.project.configFile, made.config);
  return {
    form,
    added,
    edits,
    newFile: made?.file,
    warnings: [...columnWarnings, ...warnings, ...settingsWarnings(present.handlers, handlers, describeForm(form))],
  };
}
