import { command } from "xrm-formwright";
import { importContacts } from "./contacts.js";
import { readMailbox } from "./mailbox.js";
import { importMessages } from "./messages.js";
import { findParties } from "./parties.js";
import { readJson } from "./read-json.js";
import { Writer } from "./writer.js";

export const run = command(async ({ progress }) => {
  // Some clients reject when the user cancels.
  const file = await Xrm.Device.pickFile().then(
    (files) => files[0],
    () => undefined,
  );
  if (!file) return undefined;

  const mailbox = readMailbox(readJson(file));
  progress("Looking for what is already there…");
  const writer = new Writer(progress);
  const contacts = await importContacts(mailbox, writer);
  await importMessages(mailbox.messages, await findParties(contacts), writer);
  return [...writer.counts, ...writer.notes].join("\n");
});
