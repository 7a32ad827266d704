import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { element, type FormPart, toXmlFile, UserError, XmlEditor } from "../../solution/door.js";
import { withForm } from "../edit/edit-config.js";
import { shown } from "../files/read.js";
import { describeForm } from "./own-registrations.js";

export interface HandlersFile {
  file: string;
  editor: XmlEditor;
  /** The config, with the file listed under `forms`. */
  config: Uint8Array;
}

/** A listed form's type is named after its file, or after the form if the file has an id. Either keeps its name. */
function fileNames({ name, id, type }: FormPart): string[] {
  const title = type === "quickCreate" && !/quick/i.test(name) ? `${name} quick create` : name;
  const words = title.match(/[\p{L}\p{N}]+/gu)?.join("-");
  return [...(words ? [`${words}.xml`] : []), `${id}.xml`];
}

/**
 * A new file for the handlers of a solution's form. It is a difference and not a copy, so that the form
 * still follows the next export.
 */
export function newHandlersFile(form: FormPart, configFile: string): HandlersFile {
  const inProject = (path: string): string => join(dirname(configFile), path);
  const paths = fileNames(form).map((name) => `forms/${form.table}/${name}`);
  const path = paths.find((candidate) => !existsSync(inProject(candidate)));
  if (!path) {
    throw new UserError(`${paths.at(-1)} is in the way of ${describeForm(form)}. List it under "forms", or move it.`);
  }
  const file = inProject(path);
  const xml = toXmlFile(
    element("forms", [element("systemform", [element("formid", `{${form.id}}`), element("form", [])])]),
  );
  return {
    file,
    editor: new XmlEditor(Buffer.from(xml), shown(file)),
    config: withForm(configFile, form.table, path),
  };
}
