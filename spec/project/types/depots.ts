import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateTypes } from "../../../src/project/types/generate.js";
import { createCompiler } from "./compiler.js";

export const TABLES = {
  account: {
    primaryName: "name",
    columns: {
      name: "text",
      revenue: "money",
      primarycontactid: { type: "lookup", target: "contact", collection: "account_primary_contact" },
      fab_depotid: { type: "lookup", target: "fab_depot", schemaName: "fab_DepotId", collection: "fab_accounts" },
      fab_regionid: { type: "lookup", target: "fab_region" },
      fab_customerid: { type: "customer" },
      fab_kind: { type: "choice", options: { 1: "Store", 2: "Yard" } },
      fab_days: { type: "choices", options: { 1: "Monday", 2: "Tuesday" } },
      fab_opened: "date",
      fab_active: "boolean",
      fab_contract: "file",
    },
    manyToMany: { fab_account_region: "fab_region" },
  },
  contact: {
    columns: {
      lastname: "text",
      emailaddress1: "text",
      fax: "text",
      numberofchildren: "integer",
      birthdate: "date",
      parentcustomerid: { type: "customer", collection: { account: "contacts", contact: "reports" } },
    },
    keys: { fab_email: ["emailaddress1"] },
  },
  email: { activity: true, columns: { regardingobjectid: { type: "lookup", target: ["account", "contact"] } } },
  fab_depot: {
    columns: { fab_code: "text", fab_seats: "integer", fab_regionid: { type: "lookup", target: "fab_region" } },
    keys: { fab_code: ["fab_code", "fab_regionid"] },
  },
  fab_region: {},
};

const member = (name, type, optional?) => ({ name, type, optional });

const OPERATIONS = {
  formatVersion: 1,
  operations: [
    {
      name: "fab_Quote",
      kind: "action",
      boundTo: "mscrm.account",
      parameters: [
        member("Seats", "Edm.Int32"),
        member("Depot", "mscrm.fab_depot", true),
        member("From", "Edm.Date", true),
        member("Copies", "Collection(mscrm.contact)", true),
      ],
      returns: "mscrm.fab_QuoteResponse",
    },
    { name: "fab_Close", kind: "action", boundTo: "Collection(mscrm.fab_depot)" },
    { name: "fab_Ping", kind: "function", returns: "Edm.String" },
    { name: "fab_Find", kind: "function", parameters: [member("Mode", "mscrm.Mode"), member("Text", "Edm.String")] },
    { name: "fab_Rank", kind: "function", boundTo: "mscrm.account", returns: "Edm.Int32" },
    { name: "fab_Rank", kind: "function", boundTo: "mscrm.contact", returns: "Collection(mscrm.contact)" },
  ],
  complexTypes: [
    {
      name: "fab_QuoteResponse",
      properties: [member("Price", "Edm.Decimal"), member("Until", "Edm.DateTimeOffset", true)],
    },
  ],
  enumTypes: [{ name: "Mode", members: ["Exact", "Fuzzy"].map((name, value) => ({ name, value })) }],
};

/** Each control is its id, and the XML of its other attributes. */
export function formXml(...controls) {
  const rows = controls.map(
    ([id, more = `datafieldname="${id}"`]) => `<row><cell><control id="${id}" ${more}/></cell></row>`,
  );
  const section = `<section name="main"><rows>${rows.join("")}</rows></section>`;
  return `<form><tabs><tab><columns><column><sections>${section}</sections></column></columns></tab></tabs></form>`;
}

const bound = (names) => names.split(" ").map((name) => [name]);

const FORMS = {
  account: formXml(
    ...bound("name revenue ownerid fab_depotid fab_regionid fab_customerid fab_kind fab_days fab_opened fab_active"),
    ["fab_depotid"],
    ["Contacts", 'indicationOfSubgrid="true"'],
  ),
  email: formXml(...bound("subject to regardingobjectid")),
  lead: formXml(["rating", 'datafieldname="rating" classid="{3EF39988-22BB-4F0B-BBBE-64B5A3748AEE}"'], ["other"]),
};

/** The generated files for tables and forms that are given by name. */
export function generate(tables, forms = {}, index = { formatVersion: 1 }) {
  const folder = mkdtempSync(join(tmpdir(), "formwright types "));
  try {
    for (const [name, content] of Object.entries({ ...tables, "formwright.snapshot": index })) {
      writeFileSync(join(folder, `${name}.json`), JSON.stringify(content));
    }
    const listed = Object.entries(forms).map(([table, xml]) => {
      const file = join(folder, `${table}.form`);
      writeFileSync(file, xml);
      return { table, file };
    });
    return generateTypes({ metadata: folder, forms: listed }).files;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const generateDepots = () => generate(TABLES, FORMS, OPERATIONS);

const PRELUDE = `
import * as fw from "xrm-formwright";
import type { Lookup } from "xrm-formwright";
import * as tables from "./tables.js";
import * as choices from "./choices.js";
import * as operations from "./operations.js";
import type { Account, Contact, FabDepot } from "./tables.js";
import type { AccountForm, EmailForm, LeadForm } from "./forms.js";
const api = fw.createClient({ schema: tables });
const contacts = fw.createClient({ schema: { contact: tables.contact } });
const loose = fw.createClient();
declare const id: string, count: number, signal: AbortSignal, anyRow: Lookup;
declare const account: Lookup<"account">, contact: Lookup<"contact">, customer: Lookup<"account" | "contact">;
declare const depot: Lookup<"fab_depot">, region: Lookup<"fab_region">;
declare const team: Lookup<"team">, user: Lookup<"systemuser">;
declare const formContext: Xrm.FormContext, form: AccountForm, emailForm: EmailForm, leadForm: LeadForm;
`;

export const compileWithDepots = (options?) => createCompiler(generateDepots(), PRELUDE, options);
