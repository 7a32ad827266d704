import { describeForm, keepBackup, type Project, type ScriptedForm, type Solution } from "../../project/door.js";
import { describeAdded, WEB_RESOURCE_COMPONENT } from "../../solution/door.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";
import { type Change, findChanges } from "./changes.js";
import { draftRefusal, type FormChange, planForms, tablesOf, withRegistrations } from "./form-changes.js";
import { keepDraft } from "./keep-draft.js";
import { refuseManaged } from "./managed.js";
import { publish } from "./publish.js";
import { runSteps, type Step } from "./steps.js";
import { isSameForm, listDraftForms, type StoredForm } from "./stored-forms.js";
import { findResources, unpublishedContent } from "./stored-resources.js";
import { createSolution, findSolution, FORM_COMPONENT } from "./target-solution.js";

/** Without it, a PATCH of a row that has gone would create one. */
const MUST_EXIST = { "If-Match": "*" };

export interface UploadOptions {
  dryRun?: boolean;
  force?: boolean;
  /** Whether the unchanged web resources are published too. */
  republish?: boolean;
  allowManaged?: boolean;
  /** The forms whose libraries and handlers are to be registered. */
  forms?: ScriptedForm[];
}

interface Target {
  service: Service;
  project: Project;
  /** The ids of the solution's web resources and forms. */
  members: Set<string>;
  terminal: Terminal;
}

function membershipSteps({ service, project, members }: Target, name: string, id: string, type: number): Step[] {
  if (members.has(id)) return [];
  const solution = project.solution.name;
  const component = {
    ComponentId: id,
    ComponentType: type,
    SolutionUniqueName: solution,
    AddRequiredComponents: false,
  };
  const run = (): Promise<unknown> => service.send("POST", "AddSolutionComponent", component);
  return [{ verb: "add", subject: `${name} to ${solution}`, run }];
}

/** The draft is read at the last moment, and after each wait: a maker may have saved since the check. */
function updateResource({ service, project, terminal }: Target, { name, id, columns }: Change): Promise<void> {
  const safe = new Set([columns.content]);
  async function afterBackup(): Promise<object> {
    const draft = unpublishedContent(await findResources(service, [name]), name);
    if (draft && !safe.has(draft)) keepDraft(project, service, name, draft, terminal);
    safe.add(draft);
    return columns;
  }
  return service.send("PATCH", `webresourceset(${id})`, "content" in columns ? afterBackup : columns, MUST_EXIST);
}

function resourceSteps(target: Target, change: Change): Step[] {
  const { kind, name, id, columns, isManaged, replacesDraft } = change;
  if (kind === "create") {
    const headers = { "MSCRM.SolutionUniqueName": target.project.solution.name };
    return [{ verb: kind, subject: name, run: () => target.service.send("POST", "webresourceset", columns, headers) }];
  }
  if (kind === "none" && isManaged) return [];
  const details = replacesDraft ? ["  over an unpublished draft"] : [];
  const update: Step = { verb: "update", subject: name, details, run: () => updateResource(target, change) };
  return [...(kind === "update" ? [update] : []), ...membershipSteps(target, name, id, WEB_RESOURCE_COMPONENT)];
}

/** The column holds the whole form, so it is read again at the last moment: a maker may have saved since the check. */
async function updateForm({ service, project, terminal }: Target, change: FormChange): Promise<void> {
  const { wanted, published } = change;
  const { table, id } = wanted.form;
  const backup = keepBackup(project, service.url, `${table}-${id}.xml`, Buffer.from(published.formxml ?? ""));
  terminal.print(`Kept ${describeForm(wanted.form)} as ${backup}`);
  async function readDraft(): Promise<StoredForm> {
    return (await listDraftForms(service, `formid eq ${published.formid}`))[0] ?? published;
  }
  async function changedDraft(): Promise<object> {
    const draft = await readDraft();
    if (!isSameForm(published, draft)) throw draftRefusal(table, draft);
    return { formxml: withRegistrations(wanted, draft.formxml).formxml };
  }
  await service.send("PATCH", `systemforms(${published.formid})`, changedDraft, MUST_EXIST);
  // The service need not store the markup just as it was sent.
  change.saved = await readDraft();
}

function formSteps(target: Target, change: FormChange): Step[] {
  const { wanted, published, added, saved } = change;
  const name = describeForm(wanted.form);
  const register: Step = {
    verb: "register",
    subject: `in ${name}: ${describeAdded(added)}`,
    details: added.lines.map((line) => `+ ${line}`),
    run: () => updateForm(target, change),
  };
  return [...(saved ? [] : [register]), ...membershipSteps(target, name, published.formid, FORM_COMPONENT)];
}

function summary(changed: number, all: number, tables: string[], dryRun: boolean): string {
  const parts = [
    ...(changed > 0 ? [`${changed} of ${all} web resources`] : []),
    ...(tables.length > 0 ? [`the table${tables.length > 1 ? "s" : ""} ${tables.join(", ")}`] : []),
  ];
  return parts.length > 0 ? `${dryRun ? "Would publish" : "Published"} ${parts.join(" and ")}` : "Nothing to publish";
}

/** Brings the environment up to the project. It deletes nothing, and checks all before it writes. */
export async function upload(
  service: Service,
  { project, resources }: Solution,
  { dryRun = false, force = false, republish = false, allowManaged = false, forms = [] }: UploadOptions,
  terminal: Terminal,
): Promise<void> {
  const { exists, publisherId, members } = await findSolution(service, project);
  const changes = await findChanges(service, resources, force);
  const changed = changes.filter(({ kind, isManaged }) => kind !== "none" || (republish && !isManaged));
  const formPlan = await planForms(service, forms);
  if (!allowManaged) {
    refuseManaged([
      ...changed.filter(({ isManaged }) => isManaged).map(({ name }) => name),
      ...formPlan.changes.filter(({ published }) => published.ismanaged).map(({ wanted }) => describeForm(wanted.form)),
    ]);
  }
  for (const warning of formPlan.warnings) terminal.warn(`warning: ${warning}`);

  const target = { service, project, members, terminal };
  const steps = [
    ...changes.flatMap((change) => resourceSteps(target, change)),
    ...formPlan.changes.flatMap((change) => formSteps(target, change)),
  ];
  if (!exists) {
    const publisher = publisherId ? "" : `the publisher ${project.publisher.name} and `;
    const subject = `${publisher}the solution ${project.solution.name}`;
    steps.unshift({ verb: "create", subject, run: () => createSolution(service, project, publisherId) });
  }
  await runSteps(steps, dryRun, terminal);

  const ids = changed.map(({ id }) => id);
  const tables = tablesOf(formPlan.changes);
  if (!dryRun) await publish(service, ids, formPlan.changes);
  terminal.print(`${summary(changed.length, changes.length, tables, dryRun)} at ${service.url}`);
}
