import ribbonXml from "../../webresources/ribbons/email.xml";
import * as EmailImport from "../../webresources/src/email-import/command.js";
import { openForm } from "./sample.js";

export const party = (email) => ({ name: "Someone", email });
export const message = (id, more = {}) => ({ id, subject: `About ${id}`, from: [party("kim@else.example")], ...more });
export const person = (surname, email, more = {}) => ({ surname, emails: [{ email }], ...more });

/** Clicks "Import e-mail" and picks a file: text, bytes, or data to write as JSON. Gives the closing dialog's text. */
export async function importFile(org, file, inspect = (_form) => {}) {
  const form = await openForm({
    org,
    table: "email",
    columns: ["subject"],
    ribbonXml,
    scripts: { Fw: { EmailImport } },
  });
  const content = typeof file === "string" || file instanceof Uint8Array ? file : JSON.stringify(file);
  form.answer("pickFile", file === null ? [] : { name: "mail.json", content });
  await form.mainGrid().run("Import e-mail");
  inspect(form);
  return form.dialogs.at(-1).text;
}
