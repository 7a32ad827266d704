import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { blamingUser, copyOf, element, readXml, toXmlFile } from "../../solution/door.js";
import { equals, query, type Service } from "../connection/service.js";
import { type Files, sortedBy } from "../../project/door.js";

/** The types of form that run scripts. */
const FORM_TYPES = new Map([
  [2, "main"],
  [7, "quick-create"],
]);
const ACTIVE = 1;
const MAX_NAME_CHARACTERS = 50;

interface SystemForm {
  formid: string;
  name: string | null;
  type: number;
  formxml: string;
}

/** Forms often share a name, so part of the id tells them apart. */
function fileName({ formid, name, type }: SystemForm): string {
  const words = (name ?? "").slice(0, MAX_NAME_CHARACTERS).toLowerCase().normalize();
  const parts = `${FORM_TYPES.get(type)} ${words} ${formid.slice(0, 8)}`.match(/[\p{L}\p{N}]+/gu) ?? [];
  return `${parts.join("-")}.xml`;
}

/** As an unpacked solution has it: wrapped, and with a line for each element. */
function fileContent({ formid, name, formxml }: SystemForm, language: number): string {
  const form = blamingUser(() => readXml(formxml, `The form "${name}"`));
  const label = element("LocalizedName", [], { description: name ?? "", languagecode: language });
  const parts = [element("formid", `{${formid}}`), copyOf(form), element("LocalizedNames", [label])];
  return toXmlFile(element("forms", [element("systemform", parts)]));
}

/** A table's active forms, by path in the metadata folder. */
export async function pullForms(service: Service, table: string, language: number): Promise<[string, string][]> {
  const types = [...FORM_TYPES.keys()].map((type) => `type eq ${type}`).join(" or ");
  const filter = `${equals("objecttypecode", table)} and formactivationstate eq ${ACTIVE} and (${types})`;
  const forms = await service.list<SystemForm>(query("systemforms", ["formid", "name", "type", "formxml"], filter));
  return sortedBy(forms, fileName).map((form) => [`forms/${table}/${fileName(form)}`, fileContent(form, language)]);
}

/** Forms in `folder` that an earlier pull saved for these tables, and that are not among `files`. */
export function staleForms(folder: string, tables: string[], files: Files): string[] {
  return tables
    .filter((table) => existsSync(join(folder, "forms", table)))
    .flatMap((table) => readdirSync(join(folder, "forms", table)).map((file) => `forms/${table}/${file.normalize()}`))
    .filter((path) => /-[\da-f]{8}\.xml$/.test(path) && !files.has(path));
}
