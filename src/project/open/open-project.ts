import { fileURLToPath } from "node:url";
import { type Dataverse, internalsOf } from "../../testing/dataverse/door.js";
import { MIN_LANGUAGE } from "../config/config.js";
import { loadProject } from "../project.js";
import { type Contents, readContents } from "../sources/contents.js";
import { labelLanguage } from "../sources/read-sources.js";
import { giveRoles } from "../sources/solution-rows.js";
import { WebResources } from "../window/web-resources.js";
import { buildToRun } from "./build-to-run.js";
import { bundleCustomApis, loadCustomApis } from "./custom-apis.js";
import { findForm } from "./find-form.js";
import { setUpForm, userOf } from "./form-setup.js";
import type { OpenedProject, ProjectDataverseOptions } from "./opened-project.js";
import { createProjectDataverse } from "./organisation.js";
import { startForm } from "./project-form.js";

function checkLanguage(language: number): void {
  if (Number.isInteger(language) && language >= MIN_LANGUAGE) return;
  throw new TypeError(`language takes a language code, such as 1036 for French, not ${JSON.stringify(language)}.`);
}

/** Reads the project in `folder`, by default the nearest from the current folder upwards. Nothing is written. */
export async function openProject(folder?: string | URL): Promise<OpenedProject> {
  const project = loadProject(typeof folder === "object" ? fileURLToPath(folder.href) : folder);
  const contents = readContents(project);
  const apis = await bundleCustomApis(project);
  const user = userOf(project);
  const translations = new Map([[labelLanguage(project), contents]]);
  const contentsIn = (language: number): Contents => {
    if (!translations.has(language)) translations.set(language, readContents(project, language));
    return translations.get(language)!;
  };
  // One that a spec has made by itself has its own tables, and keeps their labels.
  const ofProject = new WeakSet<Dataverse>();
  const createDataverse = (options: ProjectDataverseOptions = {}, language = user.language): Dataverse => {
    const org = createProjectDataverse(contentsIn(language), loadCustomApis(apis), options);
    ofProject.add(org);
    return org;
  };
  let building: Promise<WebResources> | undefined;

  return {
    metadata: contents.metadata,
    forms: contents.forms.map(({ table, name, id, type }) => ({ table, name, id, type })),
    problems: contents.problems.map(({ message }) => message),
    createDataverse: (options) => createDataverse(options),
    async openForm(table, { form, org, roles = user.roles, language = user.language, beforeLoad, ...own } = {}) {
      checkLanguage(language);
      // A spec names a form as `forms` lists it, whatever its user's language.
      const listed = findForm(contents.forms, table, form);
      const labelled = contentsIn(language);
      const part = labelled.forms.find(({ id, file }) => id === listed.id && file === listed.file) ?? listed;
      const resources = await (building ??= buildToRun(project).then((built) => new WebResources(built.resources)));
      const setup = setUpForm(labelled, resources.all, part, { ...user, roles, language });
      const settings = { ...own.settings };
      for (const key of ["user", "organization"] as const)
        settings[key] = { ...setup.options.settings?.[key], ...settings[key] };
      const assume = { ...setup.options.assume, ...own.assume };
      const options = { ...setup.options, ...own, settings, assume, org: org ?? createDataverse({}, language) };
      if (org && ofProject.has(org)) internalsOf(org).relabel(labelled.metadata);
      await giveRoles(options.org, roles);
      return startForm({ ...setup, options }, resources, beforeLoad);
    },
  };
}
