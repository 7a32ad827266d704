import type { ContactColumns } from "../../generated/tables.js";
import { addressesIn, mayNeedCleaning } from "./address.js";
import { api } from "./api.js";
import { inChunks } from "./in-chunks.js";

export const DETAILS = ["firstname", "lastname", "jobtitle"] as const;
export const ADDRESSES = ["emailaddress1", "emailaddress2", "emailaddress3"] as const;
export const PHONES = ["telephone1", "telephone2", "telephone3"] as const;

export type TextColumn = (typeof DETAILS | typeof ADDRESSES | typeof PHONES)[number];
type Values = Partial<Pick<ContactColumns, TextColumn | "parentcustomerid">>;

export interface Contact {
  id: string;
  /** Names it in the report. */
  name: string;
  /** Absent for a new contact. */
  stored?: Values;
  changes: Values;
  /** Whether a person in the file has said what it is called. */
  isNamed?: boolean;
  /** The domain of the account that it is to get. */
  domain?: string;
  /** The other stored contacts that have an address for which this one is taken. */
  sharers?: Contact[];
}

export function storedAddresses({ stored = {} }: Pick<Contact, "stored">): string[] {
  return ADDRESSES.flatMap((column) => addressesIn(stored[column] ?? ""));
}

/** Dataverse compares text without regard to letter case, and a query needs no alternate key. */
export async function findContacts(addresses: string[]): Promise<Map<string, Contact>> {
  const rows = await inChunks(addresses, ADDRESSES.length, (some) =>
    api.list("contact", {
      select: [...DETAILS, ...ADDRESSES, ...PHONES, "parentcustomerid", "statecode", "createdon"],
      where: {
        or: [
          { emailaddress1: { in: some } },
          { emailaddress2: { in: some } },
          { emailaddress3: { in: some } },
          ...ADDRESSES.map(mayNeedCleaning),
        ],
      },
    }),
  );
  // Of several with one address, the oldest active one is taken, whichever chunks have found them.
  rows.sort((a, b) => Number(a.statecode) - Number(b.statecode) || Number(a.createdon) - Number(b.createdon));
  const contacts = new Map<string, Contact>();
  // Several chunks can find the same row.
  for (const [id, stored] of new Map(rows.map((row) => [row.contactid, row]))) {
    const own = storedAddresses({ stored });
    const contact = { id, name: own.join(", "), stored, changes: {} };
    for (const address of own) {
      const first = contacts.get(address);
      if (!first) contacts.set(address, contact);
      else if (first !== contact) (first.sharers ??= []).push(contact);
    }
  }
  return contacts;
}
