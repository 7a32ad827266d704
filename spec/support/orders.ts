import { applyRules } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { guid } from "./organisation.js";

export const [kite, lark, mute] = ["Kite", "Lark", "Mute"].map((name, index) => ({
  entityType: "account",
  id: guid(0xb1 + index),
  name,
}));
export const ito = { entityType: "contact", id: guid(0xb5), name: "Ito" };
export const kim = { entityType: "contact", id: guid(0xb6), name: "Kim" };
export const ORDER = guid(0xb9);
export const PHONES = { [kite.id]: "111", [lark.id]: "222", [mute.id]: null };

const tags = { type: "choices", options: { 1: "Red", 2: "Green", 3: "Blue" } };
const metadata = [
  defineTable("contact", { columns: { fab_accountid: { type: "lookup", target: "account" } } }),
  defineTable("account", {
    columns: {
      telephone1: "text",
      creditonhold: "boolean",
      primarycontactid: { type: "lookup", target: "contact" },
      fab_founded: "date",
      fab_visited: "datetime",
      fab_opens: { type: "datetime", behavior: "TimeZoneIndependent" },
      fab_tags: tags,
    },
  }),
  defineTable("fab_order", {
    columns: {
      fab_kind: { type: "choice", label: "Kind", options: { 1: "New", 2: "Repair", 3: "Return" } },
      fab_speed: { type: "choice", options: { 1: "Slow", 2: "Normal", 3: "Fast" } },
      fab_tags: tags,
      fab_reason: { type: "text", label: "Reason" },
      fab_phone: { type: "text", label: "Phone" },
      fab_note: "text",
      fab_code: { type: "text", label: "Code" },
      fab_count: { type: "integer", label: "Count" },
      fab_total: { type: "integer", label: "Total" },
      fab_due: "date",
      fab_accountid: { type: "lookup", target: "account" },
      fab_contactid: { type: "lookup", target: "contact" },
    },
  }),
];

const cell = (name, more = "") => `<row><cell><control id="${name}" datafieldname="${name}"${more}/></cell></row>`;
const section = (name, cells) => `<section name="${name}"><rows>${cells.join("")}</rows></section>`;
const tab = (name, ...sections) =>
  `<tab name="${name}"><columns><column><sections>${sections.join("")}</sections></column></columns></tab>`;
const cells = (...names) => names.map((name) => cell(`fab_${name}`));
const formXml = `<form><tabs>
  ${tab("main", section("basics", cells("name", "kind", "speed", "tags", "count", "total", "due")), section("why", cells("reason")))}
  ${tab("customer", section("who", [...cells("accountid", "contactid", "phone"), cell("fab_note", ' disabled="true"')]))}
</tabs></form>`;

/** An order's form. With `stored` it opens a saved order that has those values. */
export function openOrder({ stored, ...options } = {}) {
  const org = createDataverse({
    metadata,
    rows: {
      contact: [
        { contactid: ito.id, lastname: "Ito", fab_accountid: kite },
        { contactid: kim.id, lastname: "Kim", fab_accountid: lark },
      ],
      account: [
        {
          accountid: kite.id,
          name: "Kite",
          telephone1: "111",
          primarycontactid: ito,
          fab_founded: "1990-03-09",
          fab_visited: "2031-01-02T03:04:05Z",
          fab_opens: "2031-01-02T09:00:00Z",
          fab_tags: [1, 3],
        },
        { accountid: lark.id, name: "Lark", telephone1: "222", creditonhold: true, primarycontactid: kim },
        { accountid: mute.id, name: "Mute" },
      ],
      fab_order: stored ? [{ fab_orderid: ORDER, ...stored }] : [],
    },
  });
  const form = createForm({
    org,
    table: "fab_order",
    formXml,
    columns: ["header_fab_speed", "header_fab_phone", { name: "fab_code", place: "hidden" }],
    subgrids: { contacts: { table: "contact" } },
    id: stored && ORDER,
    ...options,
  });
  const { formContext } = form;
  const order = {
    org,
    form,
    formContext,
    rules: undefined,
    /** Applies each set of rules in OnLoad, and so again whenever that fires. */
    async load(...sets) {
      await form.load((context) => {
        order.rules = sets.map((set) => applyRules({ formContext: context.getFormContext(), ...set }))[0];
      });
      return order;
    },
    value: (column) => form.attribute(column).getValue(),
    level: (column) => form.attribute(column).getRequiredLevel(),
    isVisible: (control) => form.control(control).getVisible(),
    isDisabled: (control) => form.control(control).getDisabled(),
    options: (control) =>
      form
        .control(control)
        .getOptions()
        .map(({ value }) => value),
    tab: (name) => formContext.ui.tabs.get(name),
    why: () => order.tab("main").sections.get("why"),
    messages: () => form.notifications.map(({ message }) => message),
    isDirty: () => formContext.data.entity.getIsDirty(),
    saved: () => org.rows("fab_order")[0],
    reads: () => org.requests.filter(({ url }) => url.includes("/accounts")),
    /** Changes the stored order, as another user would. */
    changeStored: (values) => form.Xrm.WebApi.updateRecord("fab_order", ORDER, values),
  };
  return order;
}

export const ruled = (rules, options?) => openOrder(options).load(rules);

export const phoneOfAccount = async ({ related }) => (await related("fab_accountid", ["telephone1"]))?.telephone1;
