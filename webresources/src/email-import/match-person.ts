import type { Person } from "./mailbox.js";
import { type Contact, storedAddresses } from "./stored-contacts.js";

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
  const hasName = (contact: Contact): boolean => !clash(nameOf(contact), person.details);
  const hasAddress = (contact: Contact): boolean =>
    storedAddresses(contact).some((own) => person.addresses.includes(own));
  const namesake =
    candidates.find(hasName) ??
    candidates.flatMap(({ sharers = [] }) => sharers).find((contact) => hasName(contact) && hasAddress(contact));
  const [only, second] = candidates;
  if (namesake || !only || second) return namesake;
  return !only.isNamed && !contested.has(only) && isRenamed(only, person) ? only : undefined;
}

/**
 * Whether another name is a new one of the same person. Only an address made of the stored name shows that: whoever
 * writes from office@ may be a colleague, also one who shares a name.
 */
function isRenamed({ stored = {} }: Contact, { addresses, details }: Person): boolean {
  const [first, last, newFirst] = [letters(stored.firstname), letters(stored.lastname), letters(details.firstname)];
  const held = storedAddresses({ stored });
  const words = held.filter((address) => addresses.includes(address)).flatMap(wordsOf);
  const spells = (...names: string[]): boolean => names.some((name) => name && words.includes(name));
  const hasFirstName = Boolean(first) && spells(first, first + last, last + first);
  if (!newFirst || newFirst === first) return hasFirstName || spells(last, first.charAt(0) + last);

  // Kim can become Kimberly, but not Jo, and only if nothing else about her is new or missing.
  const isAlike = newFirst.includes(first) || first.includes(newFirst) || first.startsWith(newFirst.slice(0, 2));
  const isWhole = !differ(details.lastname, stored.lastname) && held.every((address) => addresses.includes(address));
  return hasFirstName && isAlike && isWhole;
}

/** In lower case and without accents, as an address has a name. */
function letters(name?: string | null): string {
  return (name ?? "").toLowerCase().normalize("NFD").replace(/\P{L}/gu, "");
}

/** The words before the `@`, and all of them as one. */
function wordsOf(address: string): string[] {
  const [local = ""] = address.split("@");
  return [local, ...local.split(/\P{L}/u)].map(letters);
}
