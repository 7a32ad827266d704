import { createClient } from "xrm-formwright";
import { createDataverse, defineTable } from "xrm-formwright/testing";

export const guid = (number) => `00000000-0000-4000-8000-${number.toString(16).padStart(12, "0")}`;
export const braced = (id) => `{${id.toUpperCase()}}`;
const lookup = (entityType, number, name) => ({ entityType, id: guid(number), name });

export const kite = lookup("account", 0xa1, "Kite");
export const lark = lookup("account", 0xa2, "Lark");
export const ito = lookup("contact", 0xc1, "Ito");
export const oneil = lookup("contact", 0xc2, "O'Neil");
export const north = lookup("fab_depot", 0xd1, "North");
export const south = lookup("fab_depot", 0xd2, "South");
export const sales = lookup("team", 0xe1, "Sales");

export const metadata = [
  defineTable("account", {
    columns: { accountnumber: "text", primarycontactid: { type: "lookup", target: "contact" } },
    keys: { number: ["accountnumber"] },
  }),
  defineTable("contact", {
    columns: {
      firstname: "text",
      lastname: { type: "text", maxLength: 200 },
      emailaddress1: "text",
      fax: "text",
      description: "memo",
      numberofchildren: "integer",
      donotemail: "boolean",
      gendercode: { type: "choice", options: { 1: "Male", 2: "Female" } },
      birthdate: "date",
      lastonholdtime: "datetime",
      fab_shown: { type: "datetime", behavior: "UserLocal", format: "DateOnly" },
      fab_checkin: { type: "datetime", behavior: "TimeZoneIndependent" },
      fab_tags: { type: "choices", options: { 1: "Red", 2: "Green", 3: "Blue" } },
      fab_contract: "file",
      fab_photo: "image",
      parentcustomerid: { type: "customer", collection: { account: "account_contacts", contact: "contact_contacts" } },
      fab_depotid: { type: "lookup", target: "fab_depot", navigation: "fab_DepotId", collection: "fab_Staff" },
      fab_itemid: {
        type: "lookup",
        target: ["account", "fab_depot"],
        navigation: { account: "fab_Item_account", fab_depot: "fab_Item_fab_depot" },
      },
    },
    keys: { email: ["emailaddress1"] },
  }),
  defineTable("fab_depot", {
    entitySet: "fab_depotset",
    columns: { fab_code: "text", fab_row: "integer", fab_accountid: { type: "lookup", target: "account" } },
    keys: { place: ["fab_row", "fab_code"], owner: ["fab_accountid"] },
    manyToMany: { fab_depot_account: { target: "account", navigation: "fab_Clients", targetNavigation: "fab_Depots" } },
  }),
  defineTable("email", {
    activity: true,
    columns: {
      regardingobjectid: {
        type: "lookup",
        target: ["account", "contact"],
        navigation: { account: "regardingobjectid_account_email", contact: "regardingobjectid_contact_email" },
      },
    },
  }),
];

const ROWS = {
  team: [{ teamid: sales.id, name: "Sales" }],
  account: [
    { accountid: kite.id, name: "Kite", accountnumber: "K-7", primarycontactid: ito },
    { accountid: lark.id, name: "Lark", accountnumber: "L/1" },
  ],
  contact: [
    { contactid: ito.id, lastname: "Ito", emailaddress1: "ito@example.org", gendercode: 2, parentcustomerid: kite },
    { contactid: oneil.id, lastname: "O'Neil", numberofchildren: 3, parentcustomerid: ito, fab_depotid: north },
  ],
  fab_depot: [
    { fab_depotid: north.id, fab_name: "North", fab_row: 4, fab_code: "O'Neil", fab_accountid: kite },
    { fab_depotid: south.id, fab_name: "South" },
  ],
};

/** A small organisation and a client for it. */
export function setUp({ rows = {}, org: orgOptions = {}, ...clientOptions } = {}) {
  const org = createDataverse({ metadata, rows: { ...ROWS, ...rows }, ...orgOptions });
  const api = createClient({ url: org.url, fetch: org.fetch, ...clientOptions });
  const isMetadata = (request) => request.url.includes("/EntityDefinitions");
  const sent = () => org.requests.filter((request) => !isMetadata(request));
  return {
    org,
    api,
    /** The requests so far, those for metadata aside. */
    sent,
    last: () => sent().at(-1),
    lastPath: () => decodeURIComponent(sent().at(-1).url.split("/v9.2/")[1]),
    metadataRequests: () => org.requests.filter(isMetadata),
    stored: ({ entityType, id }) =>
      org.rows(entityType).find((row) => (row.activityid ?? row[`${entityType}id`]) === id),
  };
}

export const surnames = (count) => Array.from({ length: count }, (_, index) => ({ lastname: `N${1000 + index}` }));
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error("Expected a rejection")),
    (error) => error,
  );
