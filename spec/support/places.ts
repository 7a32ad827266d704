import { createClient } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { guid } from "./organisation.js";

let count = 0;
const row = (entityType, name) => ({ entityType, id: guid(0xf00 + count++), name });

export const [north, south] = ["North", "South"].map((name) => row("fab_state", name));
export const [ash, birch, cedar, dune] = ["Ash", "Birch", "Cedar", "Dune"].map((name) => row("fab_county", name));
export const [ashby, birchEast, birchWest, dunwich] = ["Ashby", "Birch East", "Birch West", "Dunwich"].map((name) =>
  row("fab_town", name),
);
export const savedVisit = row("fab_visit", "Saved");

const to = (target) => ({ type: "lookup", target });
const metadata = [
  defineTable("account"),
  defineTable("contact"),
  defineTable("email", { activity: true }),
  defineTable("fab_state"),
  defineTable("fab_county", { columns: { fab_stateid: to("fab_state") } }),
  defineTable("fab_town", {
    columns: {
      fab_stateid: to("fab_state"),
      fab_countyid: to("fab_county"),
      fab_founded: "date",
      fab_accountid: to("account"),
      fab_contactid: to("contact"),
    },
  }),
  defineTable("fab_visit", {
    columns: {
      fab_stateid: to("fab_state"),
      fab_countyid: to("fab_county"),
      fab_townid: to("fab_town"),
      fab_emailid: to("email"),
      fab_customerid: "customer",
      fab_day: "date",
      fab_tags: { type: "choices", options: { 1: "Red", 2: "Blue" } },
    },
  }),
];

const stored = ({ entityType, id, name }, columns = {}) => ({ [`${entityType}id`]: id, fab_name: name, ...columns });
const rows = {
  account: [{ name: "Kite" }, { name: "Lark" }],
  contact: [{ lastname: "Ito" }, { lastname: "Kim" }],
  email: [{ subject: "Hi" }],
  fab_state: [stored(north), stored(south)],
  fab_county: [
    ...[ash, birch, cedar].map((county) => stored(county, { fab_stateid: north })),
    stored(dune, { fab_stateid: south }),
  ],
  fab_town: [
    stored(ashby, { fab_stateid: north, fab_countyid: ash, fab_founded: "1901-03-09" }),
    stored(birchEast, { fab_stateid: north, fab_countyid: birch }),
    stored(birchWest, { fab_stateid: north, fab_countyid: birch, statecode: 0 }),
    stored(dunwich, { fab_stateid: south, fab_countyid: dune }),
  ],
  // Its town is not in its county.
  fab_visit: [stored(savedVisit, { fab_stateid: north, fab_countyid: ash, fab_townid: birchEast })],
};

const COLUMNS = ["fab_name", "fab_stateid", "fab_countyid", "fab_emailid", "fab_customerid", "fab_day", "fab_tags"];
export const ALL_TOWNS = ["Ashby", "Birch East", "Birch West", "Dunwich"];

export const createPlaces = (options = {}) => createDataverse({ metadata, rows, ...options });

/** A visit's form. `town` lists the controls of its town lookup. */
export function openVisit({ org = createPlaces(), town = ["fab_townid"], ...options } = {}) {
  const form = createForm({ org, table: "fab_visit", columns: [...COLUMNS, ...town], ...options });
  return {
    org,
    form,
    api: createClient({ url: org.url, fetch: org.fetch }),
    formContext: form.formContext,
    offered: async (control = "fab_townid") => (await form.search(control)).map((found) => found.name),
    isLocked: (control = "fab_townid") => form.control(control).getDisabled(),
    nameIn: (column = "fab_townid") => form.attribute(column).getValue()?.[0].name ?? null,
    messages: () => form.notifications.map((notification) => notification.message),
  };
}
