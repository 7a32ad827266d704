import { createDataverse, defineTable } from "../../../src/testing/index.js";

export const id = (number) => `abcdef00-0000-4000-8000-${String(number).padStart(12, "0")}`;
export const account = (number) => ({ entityType: "account", id: id(number) });
export const contact = (number) => ({ entityType: "contact", id: id(number) });

export const metadata = [
  defineTable("account", {
    columns: {
      accountnumber: { type: "text", maxLength: 20 },
      fax: "text",
      revenue: "money",
      numberofemployees: "integer",
      creditonhold: "boolean",
      industrycode: { type: "choice", options: { 1: "Zinc", 2: "Apparel" } },
      fab_colours: { type: "choices", options: { 3: "Red", 7: "Blue", 9: "Green" } },
      fab_founded: "date",
      fab_visited: "datetime",
      fab_contract: { type: "file", maxSizeInKB: 1 },
      entityimage: "image",
      primarycontactid: { type: "lookup", target: "contact" },
      parentaccountid: { type: "lookup", target: "account", hierarchical: true, collection: "account_parent_account" },
      fab_depotid: { type: "lookup", target: "fab_depot", schemaName: "fab_DepotId", onDelete: "Restrict" },
    },
    keys: { number: ["accountnumber"] },
    manyToMany: { fab_account_depot: "fab_depot" },
  }),
  defineTable("contact", {
    columns: {
      jobtitle: "text",
      parentcustomerid: {
        type: "customer",
        collection: { account: "contact_customer_accounts", contact: "contact_customer_contacts" },
      },
    },
  }),
  defineTable("fab_depot", { ownership: "organization" }),
  defineTable("fab_bin", {
    columns: { fab_row: "integer", fab_depotid: { type: "lookup", target: "fab_depot", onDelete: "Cascade" } },
    keys: { place: ["fab_depotid", "fab_row"] },
  }),
  defineTable("email", { activity: true }),
];

export const rows = {
  contact: [
    { contactid: id(11), firstname: "Aiko", lastname: "Ito", jobtitle: "Buyer", parentcustomerid: account(1) },
    { contactid: id(12), lastname: "O'Neil", parentcustomerid: account(1) },
    { contactid: id(13), lastname: "Berg", jobtitle: "Buyer", parentcustomerid: account(2) },
  ],
  account: [
    {
      accountid: id(1),
      name: "Kite",
      accountnumber: "K-7",
      fax: "1",
      revenue: 1500.5,
      numberofemployees: 10,
      industrycode: 1,
      fab_colours: [3, 7],
      primarycontactid: contact(11),
    },
    {
      accountid: id(2),
      name: "R&D 100%",
      fax: "2",
      revenue: 20,
      numberofemployees: 30,
      industrycode: 2,
      fab_colours: [9],
      creditonhold: true,
      parentaccountid: account(1),
    },
    { accountid: id(3), name: "anchor_[x]", parentaccountid: account(2) },
  ],
  fab_depot: [{ fab_depotid: id(21), fab_name: "North" }],
};

export const ALL_ANNOTATIONS = { Prefer: 'odata.include-annotations="*"' };

/** An organisation, with short ways to talk to it. */
export function sampleOrg(options = {}) {
  const org = createDataverse({ url: "https://org.example", metadata, rows, ...options });
  const root = `${org.url}/api/data/v9.2`;
  const send = async (method, path, body = undefined, headers = {}) => {
    const response = await org.fetch(path.startsWith("http") ? path : `${root}/${path}`, {
      method,
      headers: { "Content-Type": "application/json", ...headers },
      body: typeof body === "object" && !ArrayBuffer.isView(body) ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    const json = response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : undefined;
    return {
      status: response.status,
      headers: response.headers,
      text,
      json,
      outcome: `${response.status} ${json?.error?.code ?? ""}`.trim(),
    };
  };
  const get = (path, headers = {}) => send("GET", path, undefined, headers);
  const values = async (path, column) => {
    const { json } = await get(path);
    if (json.error) throw new Error(json.error.message);
    return json.value.map((row) => row[column]);
  };
  const row = (table, number) => org.rows(table).find((each) => Object.values(each)[0] === id(number));
  return { org, root, send, get, values, row };
}

export const fetchPath = (xml, set = "accounts") => `${set}?fetchXml=${encodeURIComponent(xml)}`;
export const accountFetch = (content, attributes = "") =>
  fetchPath(`<fetch ${attributes}><entity name="account"><attribute name="name"/>${content}</entity></fetch>`);
