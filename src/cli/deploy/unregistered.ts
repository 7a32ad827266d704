import { isAnything, registrationsIn, type ScriptedForm } from "../../project/door.js";
import { missingFrom, UserError } from "../../solution/door.js";
import type { Service } from "../connection/service.js";
import { listPublishedForms } from "./stored-forms.js";

async function lackingOf(service: Service, wanted: ScriptedForm): Promise<ScriptedForm> {
  try {
    const [stored] = await listPublishedForms(service, `formid eq ${wanted.form.id}`);
    if (!stored?.formxml) return wanted;
    return { form: wanted.form, ...missingFrom(registrationsIn(stored.formxml, "The form"), wanted) };
  } catch (error) {
    // The deployment has succeeded, and a role that cannot read forms is no reason to fail it now.
    if (error instanceof UserError) return wanted;
    throw error;
  }
}

/** Of these forms' libraries and handlers, those that the environment's published forms lack. */
export async function unregistered(service: Service, forms: ScriptedForm[]): Promise<ScriptedForm[]> {
  const lacking: ScriptedForm[] = [];
  for (const form of forms) lacking.push(await lackingOf(service, form));
  return lacking.filter(isAnything);
}
