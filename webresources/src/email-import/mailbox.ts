import { Field } from "./field.js";

/** Every address in it is in lower case. */
export interface Mailbox {
  messages: Message[];
  people: Person[];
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
  const mailbox = { messages: readMessages(file.messages), people: readPeople(file.contacts) };
  if (problems.length === 0) return mailbox;

  const more = problems.splice(MOST_PROBLEMS).length;
  throw new Error(["Nothing was imported.", ...problems, ...(more ? [`And ${more} more.`] : [])].join("\n"));
}

export const addressesOf = ({ from, to, cc, bcc }: Message): string[] => [...from, ...to, ...cc, ...bcc];

function readMessages(list: Field): Message[] {
  const messages = new Map<string, Message>();
  for (const item of list.items()) {
    const { id, subject, snippet, date, from, to, cc, bcc } = item.members(...MESSAGE_FIELDS);
    const parties = { from: addresses(from), to: addresses(to), cc: addresses(cc), bcc: addresses(bcc) };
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

function readPeople(list: Field): Person[] {
  const names = new Map<string, string>();
  return list.items().map((item) => {
    const { given_name, surname, job_title, emails, phone_numbers } = item.members(...CONTACT_FIELDS);
    const details = { firstname: given_name.text(), lastname: surname.text(), jobtitle: job_title.text() };
    const phones = phone_numbers.items().flatMap((phone) => phone.members("number").number.text() ?? []);
    const person = { label: `Contact ${item.path}`, details, addresses: addresses(emails), phones };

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

function addresses(list: Field): string[] {
  return [...new Set(list.items().flatMap((party) => party.members("name", "email").email.address() ?? []))];
}
