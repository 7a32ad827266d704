import { Field } from "./field.js";

/** Every address in it is clean, and in lower case. */
export interface Mailbox {
  messages: Message[];
  people: Person[];
  /** What is left out of them, for the report. */
  notes: string[];
}

export interface Message {
  /** The message's id, or its content if it has none. */
  key: string;
  /** Names it in the report. */
  label: string;
  subject?: string;
  snippet?: string;
  date?: Date;
  from: string[];
  to: string[];
  cc: string[];
  bcc: string[];
}

export interface Person {
  label: string;
  details: { firstname?: string; lastname?: string; jobtitle?: string };
  addresses: string[];
  phones: string[];
}

const MESSAGE_FIELDS = ["id", "subject", "snippet", "date", "from", "to", "cc", "bcc"] as const;
const CONTACT_FIELDS = ["given_name", "surname", "job_title", "emails", "phone_numbers"] as const;
const MOST_PROBLEMS = 20;

/** Reads all of the file, or throws an error that names what is unclear in it. */
export function readMailbox(json: unknown): Mailbox {
  const problems: string[] = [];
  const file = new Field(Array.isArray(json) ? { messages: json } : json, "", problems).members("messages", "contacts");
  const notes: string[] = [];
  const mailbox = { messages: readMessages(file.messages, notes), people: readPeople(file.contacts, notes), notes };
  if (problems.length === 0) return mailbox;

  const more = problems.splice(MOST_PROBLEMS).length;
  throw new Error(["Nothing was imported.", ...problems, ...(more ? [`And ${more} more.`] : [])].join("\n"));
}

export const addressesOf = ({ from, to, cc, bcc }: Message): string[] => [...from, ...to, ...cc, ...bcc];

function readMessages(list: Field, notes: string[]): Message[] {
  const messages = new Map<string, Message>();
  for (const item of list.items()) {
    const { id, subject, snippet, date, from, to, cc, bcc } = item.members(...MESSAGE_FIELDS);
    const read = (role: Field): string[] => addresses(role, notes);
    const parties = { from: read(from), to: read(to), cc: read(cc), bcc: read(bcc) };
    const content = { subject: subject.text(), snippet: snippet.text(), date: date.date(), ...parties };
    if (parties.from.length > 1) from.refuse("has several senders");

    const givenId = id.text();
    const message = { key: givenId ?? JSON.stringify(content), label: `Message ${givenId ?? item.path}`, ...content };
    const twin = givenId && messages.get(givenId);
    if (twin && JSON.stringify(twin) !== JSON.stringify(message)) id.refuse(`is also another message's: ${givenId}`);
    messages.set(message.key, message);
  }
  return [...messages.values()];
}

function readPeople(list: Field, notes: string[]): Person[] {
  const names = new Map<string, string>();
  return list.items().map((item) => {
    const { given_name, surname, job_title, emails, phone_numbers } = item.members(...CONTACT_FIELDS);
    const details = { firstname: given_name.text(), lastname: surname.text(), jobtitle: job_title.text() };
    const phones = phone_numbers.items().flatMap((phone) => phone.members("number").number.text() ?? []);
    const person = { label: `Contact ${item.path}`, details, addresses: addresses(emails, notes), phones };

    for (const address of person.addresses) {
      for (const part of ["firstname", "lastname"] as const) {
        const [name, other] = [details[part]?.toLowerCase(), names.get(part + address)];
        if (name && other && name !== other) item.refuse(`shares ${address} with a contact of another ${part}`);
        if (name) names.set(part + address, name);
      }
    }
    return person;
  });
}

function addresses(list: Field, notes: string[]): string[] {
  const found = list.items().flatMap((party) => {
    const { name, email, address } = party.members("name", "email", "address");
    const given = email.address();
    if (given) return given;
    const who = [name.text(), address.text()].filter(Boolean).join(", ");
    notes.push(`${party.path}${who && ` (${who})`}: left out, since it has no "email".`);
    return [];
  });
  return [...new Set(found)];
}
