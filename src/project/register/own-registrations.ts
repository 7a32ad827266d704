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

/** A form of the project, with what it says about some web resources. */
export interface ScriptedForm extends Registrations {
  form: FormPart;
}

export function registrationsIn(xml: string | Uint8Array, subject: string): Registrations {
  return blamingUser(() => readRegistrations(formIn(readXml(xml, subject), subject)));
}

/** The forms that name these web resources, each with those entries alone. */
export function formsNaming(forms: FormPart[], resources: { name: string }[]): ScriptedForm[] {
  const isNamed = (library: string): boolean => resources.some(({ name }) => sameName(name, library));
  return forms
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
