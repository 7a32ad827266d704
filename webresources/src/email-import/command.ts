import { command } from "xrm-formwright";
import { importContacts } from "./contacts.js";
import { readMailbox } from "./mailbox.js";
import { importMessages } from "./messages.js";
import { findParties } from "./parties.js";
import { readJson } from "./read-json.js";
import { Writer } from "./writer.js";

export async function run(...parameters: unknown[]): Promise<void> {
  // After a cancel, a picker may reject or never answer. Inside the command, the latter would block every later click.
  const file = await Xrm.Device.pickFile().then(
    (files) => files[0],
    () => undefined,
  );
  if (file) await command(({ progress }) => importFile(file, progress))(...parameters);
}

async function importFile(file: Xrm.Device.CaptureFileResponse, progress: (text: string) => void): Promise<string> {
  const mailbox = readMailbox(readJson(file));
  progress("Looking for what is already there…");
  const writer = new Writer(progress);
  const contacts = await importContacts(mailbox, writer);
  await importMessages(mailbox.messages, await findParties(contacts), writer);
  return [...writer.counts, ...mailbox.notes, ...writer.notes].join("\n");
}
