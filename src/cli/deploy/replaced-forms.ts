import { isGuid } from "../../runtime/door.js";
import { missingFrom, type Registration } from "../../solution/door.js";
import { filtersForAny, type Service } from "../connection/service.js";
import type { Package } from "./package.js";
import {
  listDraftForms,
  listPublishedForms,
  type StoredForm,
  storedRegistrations,
  unpublished,
} from "./stored-forms.js";

/** A published form, with its handlers that the zip's copy lacks. */
export interface LostHandlers {
  form: StoredForm;
  handlers: Registration[];
}

export interface ReplacedForms {
  managed: StoredForm[];
  /** Those that differ from the published form. */
  drafts: StoredForm[];
  losses: LostHandlers[];
}

/** A whole form replaces the environment's, so an export from before a handler was registered takes that away. */
function lossOf(form: StoredForm, { forms }: Pick<Package, "forms">): LostHandlers[] {
  const imported = forms.get(form.formid.toLowerCase());
  const handlers = imported ? missingFrom(imported, storedRegistrations(form)).handlers : [];
  return handlers.length > 0 ? [{ form, handlers }] : [];
}

/** The environment's forms that importing the zip would change. A managed import goes below their unmanaged layer. */
export async function findReplacedForms(
  service: Service,
  zip: Pick<Package, "forms" | "managed">,
): Promise<ReplacedForms> {
  const conditions = zip.managed ? [] : [...zip.forms.keys()].filter(isGuid).map((id) => `formid eq ${id}`);
  const replaced: ReplacedForms = { managed: [], drafts: [], losses: [] };
  for (const filter of filtersForAny(conditions)) {
    const published = await listPublishedForms(service, filter);
    replaced.managed.push(...published.filter(({ ismanaged }) => ismanaged));
    replaced.losses.push(...published.flatMap((form) => lossOf(form, zip)));
    replaced.drafts.push(...unpublished(await listDraftForms(service, filter), published));
  }
  return replaced;
}
