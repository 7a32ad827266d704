import { cleanAddress } from "./address.js";
import type { Person } from "./mailbox.js";
import { ADDRESSES, type Contact } from "./stored-contacts.js";

type Name = Partial<Record<"firstname" | "lastname", string | null>>;

const differ = (one?: string | null, other?: string | null): boolean =>
  Boolean(one && other) && one?.toLowerCase() !== other?.toLowerCase();
const clash = (one: Name, other: Name): boolean =>
  differ(one.firstname, other.firstname) || differ(one.lastname, other.lastname);
const nameOf = ({ stored, changes }: Contact): Name => ({ ...stored, ...changes });

/** The contacts that have one of a person's addresses. */
export function contactsOf({ addresses }: Person, contacts: Map<string, Contact>): Contact[] {
  return [...new Set(addresses.flatMap((address) => contacts.get(address) ?? []))];
}

/** The stored contacts that the file gives two names, each by another of their addresses. */
export function findContested(people: Person[], contacts: Map<string, Contact>): Set<Contact> {
  const names = new Map<Contact, Name[]>();
  const contested = new Set<Contact>();
  for (const person of people) {
    for (const contact of contactsOf(person, contacts)) {
      const others = names.get(contact) ?? [];
      if (others.some((other) => clash(other, person.details))) contested.add(contact);
      names.set(contact, [...others, person.details]);
    }
  }
  return contested;
}

/** Which of the contacts with a person's addresses is that person. Colleagues can share an address. */
export function matchPerson(person: Person, candidates: Contact[], contested: Set<Contact>): Contact | undefined {
  const namesake = candidates.find((contact) => !clash(nameOf(contact), person.details));
  const [only, second] = candidates;
  if (namesake || !only || second) return namesake;
  return !only.isNamed && !contested.has(only) && isRenamed(only, person) ? only : undefined;
}

/** Whether another name is a new one of the same person. */
function isRenamed({ stored }: Contact, { addresses, details }: Person): boolean {
  const [main = "", ...others] = ADDRESSES.map((column) => cleanAddress(stored?.[column] ?? ""));
  if (!details.firstname || !stored?.firstname) return addresses.includes(main);
  if (!differ(details.firstname, stored.firstname)) return true;
  // A main address can be the office's too. So another first name needs it first, and all the contact's others.
  return addresses[0] === main && others.every((address) => !address || addresses.includes(address));
}
