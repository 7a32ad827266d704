import { companyDomain, importAccounts } from "./accounts.js";
import { cleanAddress } from "./address.js";
import { addressesOf, type Mailbox, type Person } from "./mailbox.js";
import { contactsOf, findContested, matchPerson } from "./match-person.js";
import { stableId } from "./stable-id.js";
import {
  ADDRESSES,
  type Contact,
  DETAILS,
  findContacts,
  PHONES,
  storedAddresses,
  type TextColumn,
} from "./stored-contacts.js";
import type { Write, Writer } from "./writer.js";

/** Saves the file's contacts. Gives the contact for each address in the file that has one. */
export async function importContacts({ people, messages }: Mailbox, writer: Writer): Promise<Map<string, Contact>> {
  const addresses = [...people.flatMap((person) => person.addresses), ...messages.flatMap(addressesOf)];
  const contacts = await findContacts(addresses);
  const contested = findContested(people, contacts);
  const listed = [...new Set(people.flatMap((person) => addPerson(person, contacts, contested, writer) ?? []))];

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
function addPerson(
  person: Person,
  contacts: Map<string, Contact>,
  contested: Set<Contact>,
  { notes }: Writer,
): Contact | undefined {
  const { label, addresses, details } = person;
  const note = (text: string): undefined => void notes.push(`${label}: ${text}.`);
  if (!addresses[0]) return note("left out, since it has no e-mail address");

  const candidates = contactsOf(person, contacts);
  const known = matchPerson(person, candidates, contested);
  const held = known ? storedAddresses(known) : [];
  const shared = addresses.filter((address) => (contacts.get(address) ?? known) !== known && !held.includes(address));
  if (!known && shared.length > 0) {
    const name = [details.firstname, details.lastname].filter(Boolean).join(" ");
    return note(`${name} is left out, since a contact of another name has ${shared.join(", ")}`);
  }
  if (shared.length > 0) note(`${shared.join(", ")} stays with another contact`);

  const contact: Contact = known ?? { id: stableId("contact", addresses[0]), name: addresses[0], changes: {} };
  const own = addresses.filter((address) => !shared.includes(address));
  for (const address of own) if (!contacts.has(address)) contacts.set(address, contact);
  if (!contact.stored?.parentcustomerid) contact.domain ??= companyDomain(own);
  contact.isNamed ||= Boolean(details.firstname ?? details.lastname);

  const leftOver = merge(contact, { ...person, addresses: own.filter((address) => !held.includes(address)) });
  if (leftOver.length > 0) note(`no column is free for ${leftOver.join(", ")}`);
  return contact;
}

/** Details replace the stored ones. Addresses and numbers go to empty columns: it returns those that found none. */
function merge({ stored, changes }: Contact, { details, addresses, phones }: Person): string[] {
  for (const column of DETAILS) {
    if (details[column] && details[column] !== stored?.[column]) changes[column] = details[column];
  }

  const withoutSpaces = (text: string): string => text.toLowerCase().replace(/\s/g, "");
  const place = (value: string, columns: readonly TextColumn[], plain: (text: string) => string): boolean => {
    const held = columns.map((column) => plain(changes[column] ?? stored?.[column] ?? ""));
    if (held.includes(plain(value))) return true;
    const free = columns[held.indexOf("")];
    if (free) changes[free] = value;
    return Boolean(free);
  };
  return [
    ...addresses.filter((address) => !place(address, ADDRESSES, cleanAddress)),
    ...phones.filter((phone) => !place(phone, PHONES, withoutSpaces)),
  ];
}
