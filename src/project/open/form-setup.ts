import {
  type FormDefinition,
  type FormPart,
  ownHandlers,
  readFormXml,
  readRibbonXml,
  translated,
} from "../../solution/door.js";
import type { FormOptions, ViewSource } from "../../testing/xrm/door.js";
import type { Project } from "../project.js";
import type { Contents } from "../sources/contents.js";
import { labelLanguage } from "../sources/read-sources.js";
import { roleId } from "../sources/solution-rows.js";
import { type ServedResource, WebResources } from "../window/web-resources.js";
import { readTexts } from "./resource-texts.js";

/** Every user has a role, and this one passes no script's test for a special one. */
const DEFAULT_ROLES = ["Basic User"];

export interface ProjectUser {
  roles: readonly string[];
  /** Of the user's interface, such as 1033. */
  language: number;
  /** The organisation's own. */
  baseLanguage: number;
}

/** What it takes to open one of a project's forms. It is plain data. */
export interface FormSetup {
  /** For `createForm`, which also needs `org`, and `id` for a stored row. */
  options: FormOptions;
  /** The web resources to load before OnLoad, in order. Some may be missing. */
  libraries: string[];
  /** Those that its ribbons call. The platform loads each when it is first needed. */
  ribbonLibraries: string[];
}

export function userOf(project: Project): ProjectUser {
  const { roles = DEFAULT_ROLES, language = labelLanguage(project) } = project.user;
  return { roles, language, baseLanguage: project.solution.language };
}

export function setUpForm(
  contents: Contents,
  resources: readonly ServedResource[],
  form: FormPart,
  { roles, language, baseLanguage }: ProjectUser,
): FormSetup {
  const definition = readFormXml(form.xml);
  const ribbonXml = ribbonsOf(contents, form, definition);
  const handlers = ownHandlers(definition);
  const libraries = [...new Set([...definition.libraries, ...handlers.map(({ library }) => library)])].filter(Boolean);
  const calls = ribbonXml.flatMap((xml) => readRibbonXml(xml).functions);
  const ribbonLibraries = [...new Set(calls.map(({ library }) => library))];
  const served = new WebResources(resources);
  // The platform loads a RESX only as a dependency of a script.
  const { found: loaded } = served.withDependencies([...libraries, ...ribbonLibraries]);
  const options: FormOptions = {
    table: form.table,
    formXml: form.xml,
    quickCreate: form.type === "quickCreate",
    ribbonXml: ribbonXml.map((xml) => translated(xml, [language, baseLanguage])),
    missingLibraries: served.withDependencies(libraries).missing,
    ...processesOf(contents, form),
    views: viewsOf(contents),
    forms: formsAround(contents, form),
    roles: roles.map((name) => ({ id: roleId(name), name })),
    resources: readTexts(loaded, baseLanguage, language),
    assume: { looseArguments: true, listedCompositeParts: true },
    settings: { user: { languageId: language }, organization: { languageId: baseLanguage } },
  };
  return { options, libraries, ribbonLibraries };
}

/** The forms that a user can switch to, and the quick view forms that this one shows. */
function formsAround({ forms, quickViewForms }: Contents, form: FormPart): FormOptions["forms"] {
  const text = form.xml.toLowerCase();
  return [
    ...forms
      .filter(({ id, table, isInactive }) => table === form.table && (!isInactive || id === form.id))
      .map(({ id, table, name, type }) => ({ id, table, name, type })),
    ...quickViewForms
      .filter(({ id }) => text.includes(id))
      .map(({ xml, ...names }) => ({ ...names, type: "quickView" as const, formXml: xml })),
  ];
}

/** The ribbons of the form's table and of its subgrids' tables. */
function ribbonsOf({ ribbons }: Contents, { table }: FormPart, { controls }: FormDefinition): string[] {
  const subgrids = controls.filter(({ kind }) => kind === "subgrid");
  const tables = [table, ...subgrids.map(({ parameters }) => parameters.get("TargetEntityType"))];
  return ribbons.filter((ribbon) => tables.includes(ribbon.table)).map(({ xml }) => xml);
}

function processesOf({ processes }: Contents, form: FormPart): Pick<FormOptions, "businessRules" | "flows"> {
  const active = processes.filter(({ table, isActive }) => isActive && table === form.table);
  const rules = active.filter(({ category }) => category === "businessRule");
  const flows = active.filter(({ category }) => category === "businessProcessFlow");
  return {
    businessRules: rules
      .filter(({ scope, formId }) => scope !== "form" || formId === form.id)
      .map(({ name, xaml }) => ({ name, xaml })),
    flows: form.type === "main" ? flows.map(({ name, id, xaml }) => ({ name, id, xaml })) : [],
  };
}

function viewsOf({ views }: Contents): ViewSource[] {
  return views.flatMap(({ id, table, name, type, isDefault, fetchXml, layoutXml }) =>
    type === "other" || fetchXml === undefined ? [] : { id, table, name, type, isDefault, fetchXml, layoutXml },
  );
}
