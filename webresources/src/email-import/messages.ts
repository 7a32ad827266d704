import { request, type DataOf } from "xrm-formwright";
import { email_statecode, email_statuscode } from "../../generated/choices.js";
import type { Email } from "../../generated/tables.js";
import { api } from "./api.js";
import { addressesOf, type Message } from "./mailbox.js";
import type { Parties } from "./parties.js";
import { findRegarding } from "./regarding.js";
import { stableId } from "./stable-id.js";
import { findStored, isAnother, textsOf } from "./stored-messages.js";
import type { Write, Writer } from "./writer.js";

const { Open, Completed } = email_statecode;
const { Sent, Received } = email_statuscode;

interface LinkedMessage extends Message {
  id: string;
  isOutgoing: boolean;
  /** The first is the message's contact. */
  contactIds: string[];
}

export async function importMessages(given: Message[], parties: Parties, writer: Writer): Promise<void> {
  const messages = given.map((message) => link(message, parties));
  const stored = await findStored(messages.map(({ id }) => id));
  const fresh = messages.filter(({ id }) => !stored.has(id));
  const contactIds = fresh.flatMap((message) => message.contactIds.slice(0, 1));
  const [regarding, subjectLength] = await Promise.all([findRegarding(contactIds), readSubjectLength()]);

  const creates = fresh.map((message): Write => {
    const { id, label, contactIds } = message;
    const data = { ...toEmail(message, parties, subjectLength), regardingobjectid: regarding.get(contactIds[0]) };
    return { type: "create", table: "email", data, id, label, needs: contactIds };
  });
  const { added, refused } = await writer.save("Saving messages", creates, 250);
  const others = new Set(
    messages.filter((message) => isAnother(message, stored.get(message.id), parties, subjectLength)),
  );
  for (const { label } of others) writer.notes.push(`${label}: not added, since another message has this id.`);
  const there = messages.length - added - refused - others.size;
  writer.counts.push(`Messages: ${added} added, ${there} already there, ${refused + others.size} refused`);

  // An e-mail is created as a draft. Those that an interrupted import left open are closed too.
  const isDraft = ({ id }: LinkedMessage): boolean =>
    (stored.get(id)?.statecode ?? Open) === Open && !writer.missing.has(id);
  const drafts = messages.filter((message) => isDraft(message) && !others.has(message));
  const updates = drafts.map(({ id, label, isOutgoing }): Write => {
    const data = { statecode: Completed, statuscode: isOutgoing ? Sent : Received };
    return { type: "update", table: "email", data, id, label: `${label} is still a draft` };
  });
  await writer.save("Closing messages", updates);
}

function link(message: Message, parties: Parties): LinkedMessage {
  const rows = addressesOf(message).flatMap((address) => parties.get(address) ?? []);
  return {
    ...message,
    id: stableId("email", message.key),
    isOutgoing: message.from.some((address) => parties.get(address)?.entityType === "systemuser"),
    contactIds: rows.filter((row) => row.entityType === "contact").map((row) => row.id),
  };
}

function toEmail(message: LinkedMessage, parties: Parties, subjectLength: number): DataOf<Email, "create"> {
  const [from, to, cc, bcc] = [message.from, message.to, message.cc, message.bcc].map((addresses) =>
    addresses.map((address) => parties.get(address) ?? address),
  );
  return {
    activityid: message.id,
    ...textsOf(message, subjectLength),
    actualend: message.date,
    directioncode: message.isOutgoing,
    from,
    to,
    cc,
    bcc,
  };
}

/** It differs between environments. */
async function readSubjectLength(): Promise<number> {
  const column = "EntityDefinitions(LogicalName='email')/Attributes(LogicalName='subject')";
  const path = `${column}/Microsoft.Dynamics.CRM.StringAttributeMetadata?$select=MaxLength`;
  const { body } = await request(api, { path });
  return (body as { MaxLength: number }).MaxLength;
}
