import { describeForm, isAnything, type ScriptedForm, settingsWarnings, shown } from "../../project/door.js";
import {
  type Added,
  addRegistrations,
  columnsOn,
  describeHandler,
  formIn,
  missingFrom,
  readRegistrations,
  UserError,
  XmlEditor,
} from "../../solution/door.js";
import { equals, type Service } from "../connection/service.js";
import {
  describeStoredForm,
  isSameForm,
  listDraftForms,
  listPublishedForms,
  type StoredForm,
  storedRegistrations,
  unpublished,
} from "./stored-forms.js";

export interface FormChange {
  wanted: ScriptedForm;
  published: StoredForm;
  added: Added;
  /** The published form with what was added. */
  formxml: string;
  /** The draft that holds just this, once it is saved. An earlier run can have saved it, and failed to publish. */
  saved?: StoredForm;
}

export interface FormPlan {
  changes: FormChange[];
  warnings: string[];
}

function open({ form }: ScriptedForm, formxml: string | null): XmlEditor {
  return new XmlEditor(formxml ?? "", `In the environment, ${describeForm(form)}`);
}

/** `formxml` with the project's libraries and handlers. */
export function withRegistrations(wanted: ScriptedForm, formxml: string | null): Pick<FormChange, "added" | "formxml"> {
  const editor = open(wanted, formxml);
  return { added: addRegistrations(editor, wanted), formxml: editor.text };
}

function warningsOn({ wanted, published, added }: FormChange): string[] {
  const { root, subject } = open(wanted, published.formxml);
  const form = formIn(root, subject);
  const columns = columnsOn(form);
  const idle = added.handlers.filter(
    ({ event }) => event.attribute && !event.control && !columns.includes(event.attribute),
  );
  return [
    ...settingsWarnings(readRegistrations(form).handlers, wanted.handlers, describeForm(wanted.form)),
    ...idle.map((handler) => `${subject} lacks the column, so ${describeHandler(handler)} will not run.`),
  ];
}

function findPublished({ form }: ScriptedForm, published: StoredForm[]): StoredForm {
  const found = published.find(({ formid }) => formid.toLowerCase() === form.id);
  if (found) return found;
  const source = form.layers.find((layer) => layer.source)?.source;
  const otherwise = source ? `Or import ${shown(source.path)} first.` : `Or take ${shown(form.file)} out of "forms".`;
  throw new UserError(
    `The environment lacks ${describeForm(form)}. Pull one that it has with "formwright pull ${form.table}", ` +
      `list that under "forms" instead, and add the handlers with "formwright register". ${otherwise}`,
  );
}

/** With nothing to write, a draft is in nobody's way. But it may be from before the handlers were registered. */
function draftWarnings({ wanted, published }: FormChange, drafts: StoredForm[]): string[] {
  const draft = drafts.find(({ formid }) => formid === published.formid);
  const lacking = draft ? missingFrom(storedRegistrations(draft), wanted).handlers : [];
  if (lacking.length === 0) return [];
  return [
    `An unpublished draft of ${describeForm(wanted.form)} lacks ${lacking.map(describeHandler).join(", ")}. ` +
      "Once it is published, deploy with --register again.",
  ];
}

export function draftRefusal(table: string, draft: StoredForm): UserError {
  return new UserError(
    `Someone has unpublished changes to ${describeStoredForm(draft)}, and publishing ${table} would ` +
      "release them. Have them published or undone in the designer, then deploy again.",
  );
}

/** A table is published whole, so a draft of any of its forms would go out with ours. */
function checkDrafts(table: string, published: StoredForm[], drafts: StoredForm[], changes: FormChange[]): void {
  for (const draft of unpublished(drafts, published)) {
    const change = changes.find((candidate) => candidate.published.formid === draft.formid);
    const ours = change && (change.saved ?? { ...change.published, formxml: change.formxml });
    if (!ours || !isSameForm(ours, draft)) throw draftRefusal(table, draft);
    change.saved = draft;
  }
}

export function tablesOf(changes: FormChange[]): string[] {
  return [...new Set(changes.map(({ wanted }) => wanted.form.table))];
}

/** Minutes can pass between the plan and the publishing, and a maker may have saved a form in them. */
export async function checkDraftsAgain(service: Service, changes: FormChange[]): Promise<void> {
  for (const table of tablesOf(changes)) {
    const filter = equals("objecttypecode", table);
    checkDrafts(table, await listPublishedForms(service, filter), await listDraftForms(service, filter), changes);
  }
}

async function planTable(service: Service, table: string, forms: ScriptedForm[]): Promise<FormPlan> {
  const filter = equals("objecttypecode", table);
  const published = await listPublishedForms(service, filter);
  const all = forms.map((wanted): FormChange => {
    const found = findPublished(wanted, published);
    return { wanted, published: found, ...withRegistrations(wanted, found.formxml) };
  });
  const changes = all.filter(({ added }) => isAnything(added));
  const drafts = await listDraftForms(service, filter);
  const warnings = all.flatMap(warningsOn);
  if (changes.length > 0) checkDrafts(table, published, drafts, changes);
  else warnings.push(...all.flatMap((change) => draftWarnings(change, drafts)));
  return { changes, warnings };
}

/** What the environment's forms lack of the project's libraries and handlers. It throws if a draft is in the way. */
export async function planForms(service: Service, forms: ScriptedForm[]): Promise<FormPlan> {
  const plans: FormPlan[] = [];
  for (const table of new Set(forms.map(({ form }) => form.table))) {
    const ofTable = forms.filter(({ form }) => form.table === table);
    plans.push(await planTable(service, table, ofTable));
  }
  return { changes: plans.flatMap(({ changes }) => changes), warnings: plans.flatMap(({ warnings }) => warnings) };
}
