import { describeForm, registrationsIn } from "../../project/door.js";
import { blamingUser, copyOf, readXml, type Registrations, toXml } from "../../solution/door.js";
import { draftsOf, query, type Service } from "../connection/service.js";

export interface StoredForm {
  formid: string;
  name: string | null;
  /** Its table, or "none" for a dashboard. */
  objecttypecode: string;
  formxml: string | null;
  ismanaged: boolean | null;
}

const COLUMNS = ["formid", "name", "objecttypecode", "formxml", "ismanaged"];

export function describeStoredForm({ objecttypecode, name, formid }: StoredForm): string {
  if (objecttypecode === "none") return `the dashboard "${name ?? formid}"`;
  return describeForm({ table: objecttypecode, name: name ?? formid });
}

export function storedRegistrations(form: StoredForm): Registrations {
  if (!form.formxml) return { libraries: [], handlers: [] };
  return registrationsIn(form.formxml, `In the environment, ${describeStoredForm(form)}`);
}

export function listPublishedForms(service: Service, filter: string): Promise<StoredForm[]> {
  return service.list(query("systemforms", COLUMNS, filter));
}

/** Each form as it was last saved, published or not. */
export function listDraftForms(service: Service, filter: string): Promise<StoredForm[]> {
  return service.list(query(draftsOf("systemforms"), COLUMNS, filter));
}

/** Whether a draft holds nothing that `known` lacks. */
export function isSameForm(known: StoredForm, draft: StoredForm): boolean {
  return known.name === draft.name && isSameXml(known.formxml, draft.formxml);
}

/** The drafts that differ from their published form, or have none. */
export function unpublished(drafts: StoredForm[], published: StoredForm[]): StoredForm[] {
  return drafts.filter((draft) => !published.some((form) => form.formid === draft.formid && isSameForm(form, draft)));
}

/** Whatever their white space, which the service does not keep. */
function isSameXml(first: string | null, second: string | null): boolean {
  const compact = (xml: string): string => toXml(copyOf(blamingUser(() => readXml(xml, "A form of the environment"))));
  return first === second || (!!first && !!second && compact(first) === compact(second));
}
