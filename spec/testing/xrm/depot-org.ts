import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";

export const guid = (number) => `0a1b2c3d-0000-4000-8000-${String(number).padStart(12, "0")}`;
const reference = (entityType, number, name) => ({ entityType, id: guid(number), name });

export const north = reference("fab_region", 1, "North");
export const south = reference("fab_region", 2, "South");
export const alnwick = reference("fab_town", 11, "Alnwick");
export const depot = reference("fab_depot", 21, "Quay");
export const otherDepot = reference("fab_depot", 22, "Yard");
export const account = reference("account", 31, "Fabrikam");
export const contact = reference("contact", 41, "Kim Ito");

const lookup = (target, more) => ({ type: "lookup", target, ...more });
export const metadata = [
  defineTable("account"),
  defineTable("contact"),
  defineTable("email", { activity: true }),
  defineTable("fab_region"),
  defineTable("fab_town", { columns: { fab_regionid: lookup("fab_region") } }),
  defineTable("fab_depot", {
    columns: {
      fab_code: { type: "text", maxLength: 5 },
      fab_bays: { type: "integer", min: 0, max: 9 },
      fab_size: { type: "choice", options: { 1: "Small", 2: "Large" }, default: 1 },
      fab_goods: { type: "choices", options: { 1: "Dry", 2: "Cold" } },
      fab_opened: "date",
      fab_checked: "datetime",
      fab_closes: { type: "datetime", behavior: "TimeZoneIndependent" },
      fab_regionid: lookup("fab_region"),
      fab_townid: lookup("fab_town", { schemaName: "fab_TownId" }),
      fab_customerid: "customer",
    },
    keys: { fab_codekey: ["fab_code"] },
    manyToMany: { fab_depot_town: "fab_town" },
  }),
];

const town = (number, fab_name, fab_regionid, more) => ({ fab_townid: guid(number), fab_name, fab_regionid, ...more });
const rows = {
  account: [{ accountid: account.id, name: account.name }],
  contact: [{ contactid: contact.id, firstname: "Kim", lastname: "Ito" }],
  fab_region: [north, south].map(({ id, name }) => ({ fab_regionid: id, fab_name: name })),
  fab_town: [
    town(13, "Dover", south),
    town(12, "Berwick", north),
    town(11, "Alnwick", north),
    town(14, "Dunwich", south, { statecode: 1 }),
  ],
  fab_depot: [
    { fab_depotid: depot.id, fab_name: depot.name, fab_code: "Q", fab_townid: alnwick, fab_customerid: contact },
    { fab_depotid: otherDepot.id, fab_name: otherDepot.name, fab_code: "Y", statecode: 1 },
  ],
};

const columns = "name code bays size goods opened checked closes regionid townid customerid".split(" ");

/** A depot's form over a fresh organisation. */
export function openDepot(options = {}, orgOptions = {}) {
  const org = createDataverse({ metadata, rows, ...orgOptions });
  const layout = options.formXml ? {} : { columns: columns.map((name) => `fab_${name}`) };
  return { org, form: createForm({ org, table: "fab_depot", ...layout, ...options }) };
}

export const filter = (column, value) =>
  `<filter><condition attribute="${column}" operator="eq" value="${value}"/></filter>`;
export const names = (lookups) => lookups.map(({ name }) => name);
