import { isGuid } from "../../runtime/door.js";
import { filtersForAny, type Service } from "../connection/service.js";
import type { Package } from "./package.js";
import { isSameForm, listDraftForms, listPublishedForms, type StoredForm } from "./stored-forms.js";

export interface ReplacedForms {
  managed: StoredForm[];
  /** Those that differ from the published form. */
  drafts: StoredForm[];
}

/** The environment's forms that importing the zip would change. A managed import goes below their unmanaged layer. */
export async function findReplacedForms(
  service: Service,
  zip: Pick<Package, "forms" | "managed">,
): Promise<ReplacedForms> {
  const conditions = zip.managed ? [] : zip.forms.filter(isGuid).map((id) => `formid eq ${id}`);
  const replaced: ReplacedForms = { managed: [], drafts: [] };
  for (const filter of filtersForAny(conditions)) {
    const published = await listPublishedForms(service, filter);
    const isUnpublished = (draft: StoredForm): boolean =>
      !published.some((form) => form.formid === draft.formid && isSameForm(form, draft));
    replaced.managed.push(...published.filter(({ ismanaged }) => ismanaged));
    replaced.drafts.push(...(await listDraftForms(service, filter)).filter(isUnpublished));
  }
  return replaced;
}
