import {
  blamingUser,
  formIn,
  type FormPart,
  readRegistrations,
  readXml,
  type Registrations,
  sameName,
} from "../../solution/door.js";
import { shown } from "../files/read.js";
import type { Project } from "../project.js";
import { readForms } from "../sources/read-forms.js";
import { labelLanguages, readSources } from "../sources/read-sources.js";

/** A form of the project, with what it says about some web resources. */
export interface ScriptedForm extends Registrations {
  form: FormPart;
}

export function registrationsIn(xml: string | Uint8Array, subject: string): Registrations {
  return blamingUser(() => readRegistrations(formIn(readXml(xml, subject), subject)));
}

/** Without the project's tables and rows: a mistake in those is no reason not to ship. */
export function readProjectForms(project: Project): FormPart[] {
  const forms = readForms(project.forms, readSources(project).forms, labelLanguages(project));
  return forms.filter((form): form is typeof form & FormPart => form.type !== "quickView");
}

/** The project's forms that name these web resources, each with those entries alone. */
export function formsNaming(project: Project, resources: { name: string }[]): ScriptedForm[] {
  const isNamed = (library: string): boolean => resources.some(({ name }) => sameName(name, library));
  return readProjectForms(project)
    .map((form) => {
      const { libraries, handlers } = registrationsIn(form.xml, shown(form.file));
      return {
        form,
        libraries: libraries.filter(({ name }) => isNamed(name)),
        handlers: handlers.filter(({ library }) => isNamed(library)),
      };
    })
    .filter(isAnything);
}

export function isAnything({ libraries, handlers }: Registrations): boolean {
  return libraries.length + handlers.length > 0;
}

export function describeForm({ table, name }: Pick<FormPart, "table" | "name">): string {
  return `the ${table} form "${name}"`;
}
