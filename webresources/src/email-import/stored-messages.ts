import type { Lookup, RowOf } from "xrm-formwright";
import type { Email } from "../../generated/tables.js";
import { cleanAddress } from "./address.js";
import { api } from "./api.js";
import { inChunks } from "./in-chunks.js";
import type { Message } from "./mailbox.js";
import type { Parties } from "./parties.js";

const ROLES = ["from", "to", "cc", "bcc"] as const;
const COMPARED = ["statecode", "subject", "description", "actualend"] as const;

type StoredParty = (Lookup & { address?: string }) | string;
type StoredMessage = Pick<RowOf<Email>, (typeof COMPARED)[number]> & Record<(typeof ROLES)[number], StoredParty[]>;

export function textsOf(
  { subject, snippet }: Message,
  subjectLength: number,
): Partial<Record<"subject" | "description", string>> {
  return {
    // The cut must not leave half of an emoji.
    subject: subject?.slice(0, subjectLength).replace(/[\ud800-\udbff]$/, ""),
    // An e-mail's description is HTML.
    description: snippet?.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("\n", "<br>"),
  };
}

/** Two mailboxes can give one id to different messages. */
export function isAnother(
  message: Message,
  stored: StoredMessage | undefined,
  parties: Parties,
  subjectLength: number,
): boolean {
  if (!stored) return false;
  const { subject = "", description = "" } = textsOf(message, subjectLength);
  // The service keeps whole seconds.
  const seconds = (date?: Date | null): number => Math.floor(Number(date ?? 0) / 1000);
  const isAt = (address: string, party: StoredParty): boolean =>
    typeof party === "string"
      ? cleanAddress(party) === address
      : cleanAddress(party.address ?? "") === address || party.id === parties.get(address)?.id;
  const hasOtherParties = ROLES.some(
    (role) =>
      stored[role].length !== message[role].length ||
      !message[role].every((address) => stored[role].some((party) => isAt(address, party))),
  );
  return (
    hasOtherParties ||
    subject.trim() !== (stored.subject ?? "").trim() ||
    description !== (stored.description ?? "") ||
    seconds(message.date) !== seconds(stored.actualend)
  );
}

/** The messages that are stored already, by row id. */
export async function findStored(ids: string[]): Promise<Map<string, StoredMessage>> {
  const rows = await inChunks(ids, 1, (some) =>
    api.list("email", { select: [...COMPARED, ...ROLES], where: { activityid: { in: some } } }),
  );
  return new Map(rows.map((row) => [row.activityid, row]));
}
