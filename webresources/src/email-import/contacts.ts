import type { ContactColumns } from "../../generated/tables.js";
import { companyDomain, importAccounts } from "./accounts.js";
import { api } from "./api.js";
import { inChunks } from "./in-chunks.js";
import { addressesOf, type Mailbox, type Person } from "./mailbox.js";
import { stableId } from "./stable-id.js";
import type { Write, Writer } from "./writer.js";

const DETAILS = ["firstname", "lastname", "jobtitle"] as const;
const ADDRESSES = ["emailaddress1", "emailaddress2", "emailaddress3"] as const;
const PHONES = ["telephone1", "telephone2", "telephone3"] as const;

type TextColumn = (typeof DETAILS | typeof ADDRESSES | typeof PHONES)[number];
type Values = Partial<Pick<ContactColumns, TextColumn | "parentcustomerid">>;

export interface Contact {
  id: string;
  /** Names it in the report. */
  name: string;
  /** Absent for a new contact. */
  stored?: Values;
  changes: Values;
  /** The domain of the account that it is to get. */
  domain?: string;
}

/** Saves the file's contacts. Gives the contact for each address in the file that has one. */
export async function importContacts({ people, messages }: Mailbox, writer: Writer): Promise<Map<string, Contact>> {
  const addresses = [...people.flatMap((person) => person.addresses), ...messages.flatMap(addressesOf)];
  const contacts = await findContacts(addresses);
  const listed = [...new Set(people.flatMap((person) => addPerson(person, contacts, writer) ?? []))];

  const domains = listed.flatMap((contact) => contact.domain ?? []);
  const accounts = await importAccounts(domains, writer);

  const writes = listed.flatMap(({ id, name, stored, changes, domain }): Write[] => {
    const account = accounts.get(domain);
    const data = account ? { ...changes, parentcustomerid: account } : changes;
    const write = { table: "contact", id, label: `Contact ${name}`, needs: [account?.id] } as const;
    if (!stored) return [{ ...write, type: "create", data: { ...data, contactid: id } }];
    return Object.keys(data).length > 0 ? [{ ...write, type: "update", data }] : [];
  });
  const { added, updated, refused } = await writer.save("Saving contacts", writes);
  writer.counts.push(`Contacts: ${added} added, ${updated} updated, ${refused} refused`);
  return contacts;
}

/** Merges a person into the contact that has one of their addresses, or into a new one. */
function addPerson(person: Person, contacts: Map<string, Contact>, { notes }: Writer): Contact | undefined {
  const { label, addresses } = person;
  if (!addresses[0]) {
    notes.push(`${label}: left out, since it has no e-mail address.`);
    return undefined;
  }
  const known = addresses.map((address) => contacts.get(address)).find(Boolean);
  const contact = known ?? { id: stableId("contact", addresses[0]), name: addresses[0], changes: {} };
  for (const address of addresses) if (!contacts.has(address)) contacts.set(address, contact);
  if (!contact.stored?.parentcustomerid) contact.domain ??= companyDomain(addresses);

  const leftOver = merge(contact, person);
  if (leftOver.length > 0) notes.push(`${label}: no column is free for ${leftOver.join(", ")}.`);
  return contact;
}

/** Dataverse compares text without regard to letter case, and a query needs no alternate key. */
async function findContacts(addresses: string[]): Promise<Map<string, Contact>> {
  const rows = await inChunks(addresses, ADDRESSES.length, (some) =>
    api.list("contact", {
      select: [...DETAILS, ...ADDRESSES, ...PHONES, "parentcustomerid"],
      where: {
        or: [{ emailaddress1: { in: some } }, { emailaddress2: { in: some } }, { emailaddress3: { in: some } }],
      },
      // Of several with one address, the oldest active one is taken.
      orderBy: ["statecode", "createdon"],
    }),
  );
  const contacts = new Map<string, Contact>();
  // Several chunks can find the same row.
  for (const [id, stored] of new Map(rows.map((row) => [row.contactid, row]))) {
    const own = ADDRESSES.flatMap((column) => stored[column]?.toLowerCase() ?? []);
    const contact = { id, name: own.join(", "), stored, changes: {} };
    for (const address of own) if (!contacts.has(address)) contacts.set(address, contact);
  }
  return contacts;
}

/** Details replace the stored ones. Addresses and numbers go to empty columns: it returns those that found none. */
function merge({ stored, changes }: Contact, { details, addresses, phones }: Person): string[] {
  for (const column of DETAILS) {
    if (details[column] && details[column] !== stored?.[column]) changes[column] = details[column];
  }

  const plain = (text?: string | null): string => text?.toLowerCase().replace(/\s/g, "") ?? "";
  const place = (value: string, columns: readonly TextColumn[]): boolean => {
    const held = columns.map((column) => plain(changes[column] ?? stored?.[column]));
    if (held.includes(plain(value))) return true;
    const free = columns[held.indexOf("")];
    if (free) changes[free] = value;
    return Boolean(free);
  };
  return [
    ...addresses.filter((address) => !place(address, ADDRESSES)),
    ...phones.filter((phone) => !place(phone, PHONES)),
  ];
}
