// The tables and rows that the libraries read and write.
import { createDataverse, defineTable } from "xrm-formwright/testing";
import { readDefinition } from "../../dist/runtime/schema/read-definition.js";

export const ORG_URL = "https://org.example";
export const SERVICE_ROOT = `${ORG_URL}/api/data/v9.2/`;

export const idOf = (kind, number) => `${String(number).padStart(8, "0")}-000${kind}-4000-8000-00155d0a7b31`;
export const contactId = (number) => idOf(1, number);

const accounts = Array.from({ length: 50 }, (_, number) => ({ accountid: idOf(2, number), name: `Company ${number}` }));
export const accountOf = (number) => accounts[number % accounts.length];

const metadata = [
  defineTable("account"),
  defineTable("contact", {
    columns: {
      emailaddress1: "text",
      parentcustomerid: "customer",
      preferredcontactmethodcode: { type: "choice", options: { 1: "Any", 2: "Email" } },
      lastonholdtime: "datetime",
    },
  }),
];

/** What `formwright types` would generate. */
export const schemaOf = (definitions) =>
  Object.fromEntries(definitions.map((definition) => [definition.LogicalName, readDefinition(definition)]));
export const schema = schemaOf(metadata);

export const createOrganisation = (contact = []) =>
  createDataverse({ url: ORG_URL, metadata, rows: { account: accounts, contact } });

/** A new contact: three texts and a lookup. Each library is given it in the form that it takes. */
export const newContact = (number) => ({
  firstname: `First ${number}`,
  lastname: `Last ${number}`,
  emailaddress1: `person${number}@example.org`,
  parentcustomerid: { entityType: "account", id: accountOf(number).accountid },
});

export function* createOperations(count) {
  for (let number = 0; number < count; number++) yield { type: "create", table: "contact", data: newContact(number) };
}
