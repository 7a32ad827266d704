import { keepBackup, type Project } from "../../project/door.js";
import { describeHandler } from "../../solution/door.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import type { CheckedPackage } from "./check-import.js";
import { keepDraft } from "./keep-draft.js";
import type { LostHandlers } from "./replaced-forms.js";
import { describeStoredForm, type StoredForm } from "./stored-forms.js";
import { findResources, unpublishedContent } from "./stored-resources.js";

/** Each name with its unpublished content, in base64. A managed import writes over none. */
async function resourceDrafts(service: Service, solution: CheckedPackage): Promise<[string, string][]> {
  const stored = await findResources(service, solution.managed ? [] : solution.webResources);
  return [...stored.drafts.values()].flatMap(({ name }): [string, string][] => {
    const content = unpublishedContent(stored, name);
    return content ? [[name, content]] : [];
  });
}

function describeLoss({ form, handlers }: LostHandlers): string {
  return `${handlers.map(describeHandler).join(", ")} from ${describeStoredForm(form)}`;
}

/** For a dry run: the work in the environment that the import would write over. */
export async function listReplacedWork(service: Service, solution: CheckedPackage, terminal: Terminal): Promise<void> {
  const { drafts, losses } = solution.replacedForms;
  const resources = (await resourceDrafts(service, solution)).map(([name]) => name);
  for (const subject of [...resources, ...drafts.map(describeStoredForm)]) {
    terminal.print(`  over an unpublished draft of ${subject}`);
  }
  for (const loss of losses) terminal.print(`  removing ${describeLoss(loss)}`);
}

/** Saves that work before the import. */
export async function keepReplacedWork(
  service: Service,
  solution: CheckedPackage,
  project: Pick<Project, "folder">,
  terminal: Terminal,
): Promise<void> {
  const keep = ({ objecttypecode, formid, formxml }: StoredForm, suffix = ""): string =>
    keepBackup(project, service.url, `${objecttypecode}-${formid}${suffix}.xml`, Buffer.from(formxml ?? ""));
  for (const [name, content] of await resourceDrafts(service, solution)) {
    keepDraft(project, service, name, content, terminal);
  }
  for (const draft of solution.replacedForms.drafts) {
    terminal.warn(
      `warning: There was an unpublished draft of ${describeStoredForm(draft)}. It is kept as ${keep(draft)}.`,
    );
  }
  for (const loss of solution.replacedForms.losses) {
    const backup = keep(loss.form, "-published");
    terminal.warn(`warning: The import removes ${describeLoss(loss)}. The published form is kept as ${backup}.`);
  }
}
