// Each library, used as its own manual says, and with all the metadata that it can be given beforehand.
//
// read():        the contacts, with their annotations
// view(row):     one of those rows, as a list that is the same for all
// prepare(data): a new contact in the form that the library takes. This is not timed
// create(rows):  creates those in one change set, and gives their ids
import { configure, XrmQuery } from "@delegateas/xrmquery";
import { EntityReference, setMetadataCache, XrmContextDataverseClient } from "dataverse-ify";
import { BrowserWebApi } from "dataverse-ify/lib/webapi/browser";
import { DynamicsWebApi } from "dynamics-web-api";
import { createClient, getFormatted, transaction } from "xrm-formwright";
import { ORG_URL, schema, SERVICE_ROOT } from "./contacts.mjs";
import { SELECT, WIRE_SELECT } from "./page-service.mjs";

function formwright(options) {
  const api = createClient({ url: ORG_URL, ...options });
  return {
    read: () => api.list("contact", { select: SELECT }),
    view: (row) => [
      [row.contactid, row.lastname, row.lastonholdtime.getTime(), getFormatted(row, "preferredcontactmethodcode")],
      [row.parentcustomerid.entityType, row.parentcustomerid.id, row.parentcustomerid.name],
    ],
    prepare: (data) => data,
    async create(rows) {
      const created = await transaction(api, (changes) => rows.forEach((row) => changes.create("contact", row)));
      return created.map(({ id }) => id);
    },
  };
}

function dynamicsWebApi() {
  const api = new DynamicsWebApi({ serverUrl: ORG_URL, dataApi: { version: "9.2" } });
  return {
    read: async () =>
      (await api.retrieveMultiple({ collection: "contacts", select: WIRE_SELECT, includeAnnotations: "*" })).value,
    view: (row) => [
      [row.contactid, row.lastname, row.lastonholdtime.getTime(), row.preferredcontactmethodcode_Formatted],
      [row._parentcustomerid_value_LogicalName, row._parentcustomerid_value, row._parentcustomerid_value_Formatted],
    ],
    prepare: ({ parentcustomerid, ...texts }) => ({
      ...texts,
      "parentcustomerid_account@odata.bind": `/accounts(${parentcustomerid.id})`,
    }),
    create(rows) {
      api.startBatch();
      for (const data of rows) api.create({ collection: "contacts", data });
      return api.executeBatch();
    },
  };
}

function dataverseIfy() {
  const table = (name, details) => ({
    typeName: `mscrm.${name}`,
    logicalName: name,
    collectionName: `${name}s`,
    primaryIdAttribute: `${name}id`,
    attributeTypes: {},
    ...details,
  });
  const contact = table("contact", {
    attributeTypes: { preferredcontactmethodcode: "Optionset", lastonholdtime: "DateAndTime:UserLocal" },
    navigation: { parentcustomerid: ["account", "contact"] },
  });
  setMetadataCache({ entities: { account: table("account"), contact } });
  const api = new XrmContextDataverseClient(new BrowserWebApi(ORG_URL, "9.2"));
  return {
    read: async () => (await api.retrieveMultiple(`?$select=${WIRE_SELECT}`, { logicalName: "contact" })).entities,
    view: (row) => [
      [row.contactid, row.lastname, row.lastonholdtime.getTime(), row.formattedValues.preferredcontactmethodcode],
      [row.parentcustomerid.entityType, row.parentcustomerid.id, row.parentcustomerid.name],
    ],
    prepare: ({ parentcustomerid, ...texts }) => ({
      logicalName: "contact",
      ...texts,
      parentcustomerid: new EntityReference("account", parentcustomerid.id),
    }),
    async create(rows) {
      const created = await api.executeMultiple([rows.map((target) => ({ logicalName: "Create", target }))]);
      return created.map(({ id }) => id);
    },
  };
}

function xrmQuery() {
  configure({ baseUrl: SERVICE_ROOT });
  return {
    read: () =>
      XrmQuery.retrieveMultiple((tables) => tables.contacts)
        .select((row) => WIRE_SELECT.map((name) => row[name.replace(/^_(.*)_value$/, "$1_guid")]))
        .includeFormattedValuesAndLookupProperties()
        .execute(),
    view: (row) => [
      [row.contactid, row.lastname, row.lastonholdtime.getTime(), row.preferredcontactmethodcode_formatted],
      [row.parentcustomerid_lookuplogicalname, row.parentcustomerid_guid, row.parentcustomerid_formatted],
    ],
    prepare: ({ parentcustomerid, ...texts }) => ({
      ...texts,
      parentcustomerid_account_bind$accounts: parentcustomerid.id,
    }),
    create: (rows) => XrmQuery.batch(rows.map((row) => XrmQuery.create((tables) => tables.contacts, row))).execute(),
  };
}

export const ours = () => ({
  "Formwright, generated schema": formwright({ schema }),
  "Formwright, cached metadata": formwright({}),
});

export const peers = () => ({
  "dynamics-web-api": dynamicsWebApi(),
  "dataverse-ify": dataverseIfy(),
  "@delegateas/xrmquery": xrmQuery(),
});
