import { relative } from "node:path";
import {
  type Contents,
  type Project,
  type ProjectUser,
  type Resource,
  setUpForm,
  WebResources,
} from "../../project/door.js";
import { type FormPart, ownHandlers, readFormXml } from "../../solution/door.js";
import type { FormOpening, ProjectForm } from "../protocol.js";

/** All that one build gave. */
export interface Built {
  project: Project;
  /** With the labels of the user's language. */
  contents: Contents;
  /** With those of the project's. */
  listed: Contents;
  resources: WebResources<Resource>;
}

export function listForms({ project, contents, listed }: Built): ProjectForm[] {
  const names = new Map(contents.forms.map(({ id, file, name }) => [`${id} ${file}`, name]));
  // Their order decides which one a table opens, so it must not depend on the user's language.
  const forms = listed.forms.map((form): ProjectForm => {
    const { table, id, name: listedName, type, isPartial } = form;
    const name = names.get(`${id} ${form.file}`) ?? listedName;
    return { table, id, name, listedName, type, isPartial, key: keyOf(project, form), scripted: isScripted(form) };
  });
  // The forms that the config lists stay in its order, since the first is the one that opens.
  const rank = ({ key, id, type, scripted }: ProjectForm): number =>
    key !== id ? 0 : (type === "main" ? 1 : 3) + Number(!scripted);
  return forms.sort((first, second) => rank(first) - rank(second));
}

export function keyOf({ folder }: Project, { source, id, file }: FormPart): string {
  return source ? id : relative(folder, file).replaceAll("\\", "/");
}

/** Most of a solution's forms have no handler, and need not be parsed to show it. */
function isScripted({ xml }: FormPart): boolean {
  return /<Handler\b/i.test(xml) && ownHandlers(readFormXml(xml)).length > 0;
}

export function openingOf({ contents, resources }: Built, form: FormPart, user: ProjectUser): FormOpening {
  const { options, libraries, ribbonLibraries } = setUpForm(contents, resources.all, form, user);
  const { found, missing } = resources.withDependencies([...libraries, ...ribbonLibraries]);
  const scripts = found.filter(({ type }) => type === "js").map(({ name }) => name);
  return { options: options as FormOpening["options"], scripts, missing };
}

/** A list of rows or a web resource's page needs an `Xrm` too, which a form without columns or logic gives it. */
export function blankOpening(built: Built, table: string, user: ProjectUser): FormOpening {
  const xml = "<form><tabs/></form>";
  const blank: FormPart = { table, xml, name: "", id: "", type: "main", isPartial: false, file: "", layers: [] };
  const { options, ...rest } = openingOf(built, blank, user);
  return { ...rest, options: { ...options, formXml: undefined, columns: [], businessRules: [], flows: [] } };
}
