import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import account from "../../webresources/metadata/account.json";
import annotation from "../../webresources/metadata/annotation.json";
import campaign from "../../webresources/metadata/campaign.json";
import contact from "../../webresources/metadata/contact.json";
import email from "../../webresources/metadata/email.json";
import fw_country from "../../webresources/metadata/fw_country.json";
import fw_county from "../../webresources/metadata/fw_county.json";
import fw_installfee from "../../webresources/metadata/fw_installfee.json";
import fw_locality from "../../webresources/metadata/fw_locality.json";
import fw_state from "../../webresources/metadata/fw_state.json";
import incident from "../../webresources/metadata/incident.json";
import lead from "../../webresources/metadata/lead.json";
import opportunity from "../../webresources/metadata/opportunity.json";
import systemuser from "../../webresources/metadata/systemuser.json";
import sampleRows from "../../webresources/rows.json";

const tables = {
  account,
  annotation,
  campaign,
  contact,
  email,
  fw_country,
  fw_county,
  fw_installfee,
  fw_locality,
  fw_state,
  incident,
  lead,
  opportunity,
  systemuser,
};
const metadata = Object.entries(tables).map(([name, table]) => defineTable(name, table));

export const SAVED_LEAD = sampleRows.lead[0].leadid;

/** The sample's tables, with the rows that the preview starts with. `rows` replaces those of the tables it names. */
export const createOrg = (rows = {}) => createDataverse({ metadata, rows: { ...sampleRows, ...rows } });

/** Opens a form, and runs the OnLoad handlers that its FormXml names. */
export async function openForm({ org = createOrg(), table = "lead", ...options }) {
  const form = createForm({ org, table, ...options });
  await form.load();
  return form;
}

export const offered = async (form, control) => (await form.search(control)).map((row) => row.name);

export const chosen = (form, column) => form.attribute(column).getValue()?.[0].name ?? null;
