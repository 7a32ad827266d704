import { fileURLToPath } from "node:url";
import type { Dataverse } from "../../testing/dataverse/door.js";
import { loadProject } from "../project.js";
import { readContents } from "../sources/contents.js";
import { giveRoles } from "../sources/solution-rows.js";
import { WebResources } from "../window/web-resources.js";
import { buildToRun } from "./build-to-run.js";
import { bundleCustomApis, loadCustomApis } from "./custom-apis.js";
import { findForm } from "./find-form.js";
import { setUpForm, userOf } from "./form-setup.js";
import type { OpenedProject, ProjectDataverseOptions } from "./opened-project.js";
import { createProjectDataverse } from "./organisation.js";
import { startForm } from "./project-form.js";

/** Reads the project in `folder`, by default the nearest from the current folder upwards. Nothing is written. */
export async function openProject(folder?: string | URL): Promise<OpenedProject> {
  const project = loadProject(typeof folder === "object" ? fileURLToPath(folder.href) : folder);
  const contents = readContents(project);
  const apis = await bundleCustomApis(project);
  const createDataverse = (options: ProjectDataverseOptions = {}): Dataverse =>
    createProjectDataverse(contents, loadCustomApis(apis), options);
  let building: Promise<WebResources> | undefined;

  return {
    metadata: contents.metadata,
    forms: contents.forms.map(({ table, name, id, type }) => ({ table, name, id, type })),
    problems: contents.problems.map(({ message }) => message),
    createDataverse,
    async openForm(table, { form, org, roles, language, beforeLoad, ...own } = {}) {
      const part = findForm(contents.forms, table, form);
      const resources = await (building ??= buildToRun(project).then((built) => new WebResources(built.resources)));
      const user = userOf(project);
      const setup = setUpForm(contents, resources.all, part, {
        ...user,
        roles: roles ?? user.roles,
        language: language ?? user.language,
      });
      const settings = { ...own.settings };
      for (const key of ["user", "organization"] as const)
        settings[key] = { ...setup.options.settings?.[key], ...settings[key] };
      const assume = { ...setup.options.assume, ...own.assume };
      const options = { ...setup.options, ...own, settings, assume, org: org ?? createDataverse() };
      await giveRoles(options.org, roles ?? user.roles);
      return startForm({ ...setup, options }, resources, beforeLoad);
    },
  };
}
