import { request, type DataOf } from "xrm-formwright";
import { email_statecode, email_statuscode } from "../../generated/choices.js";
import type { Email } from "../../generated/tables.js";
import { api } from "./api.js";
import { inChunks } from "./in-chunks.js";
import { addressesOf, type Message } from "./mailbox.js";
import type { Parties } from "./parties.js";
import { findRegarding } from "./regarding.js";
import { stableId } from "./stable-id.js";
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
  const states = await findStates(messages);
  const fresh = messages.filter(({ id }) => !states.has(id));
  const contactIds = fresh.flatMap((message) => message.contactIds.slice(0, 1));
  const [regarding, subjectLength] = await Promise.all([findRegarding(contactIds), readSubjectLength()]);

  const creates = fresh.map((message): Write => {
    const { id, label, contactIds } = message;
    const data = { ...toEmail(message, parties, subjectLength), regardingobjectid: regarding.get(contactIds[0]) };
    return { type: "create", table: "email", data, id, label, needs: contactIds };
  });
  const { added, refused } = await writer.save("Saving messages", creates, 250);
  const there = messages.length - added - refused;
  writer.counts.push(`Messages: ${added} added, ${there} already there, ${refused} refused`);

  // An e-mail is created as a draft. Those that an interrupted import left open are closed too.
  const drafts = messages.filter(({ id }) => (states.get(id) ?? Open) === Open && !writer.missing.has(id));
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
    // The cut must not leave half of an emoji.
    subject: message.subject?.slice(0, subjectLength).replace(/[\ud800-\udbff]$/, ""),
    // An e-mail's description is HTML.
    description: message.snippet?.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("\n", "<br>"),
    actualend: message.date,
    directioncode: message.isOutgoing,
    from,
    to,
    cc,
    bcc,
  };
}

/** The state of each message that is stored already, by row id. */
async function findStates(messages: LinkedMessage[]): Promise<Map<string, number | null>> {
  const ids = messages.map(({ id }) => id);
  const rows = await inChunks(ids, 1, (some) =>
    api.list("email", { select: ["statecode"], where: { activityid: { in: some } } }),
  );
  return new Map(rows.map((row) => [row.activityid, row.statecode]));
}

/** It differs between environments. */
async function readSubjectLength(): Promise<number> {
  const column = "EntityDefinitions(LogicalName='email')/Attributes(LogicalName='subject')";
  const path = `${column}/Microsoft.Dynamics.CRM.StringAttributeMetadata?$select=MaxLength`;
  const { body } = await request(api, { path });
  return (body as { MaxLength: number }).MaxLength;
}
