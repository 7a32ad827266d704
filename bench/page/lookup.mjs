import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import * as dataverseIfy from "../locality/dataverse-ify.mjs";
import * as dynamicsWebApi from "../locality/dynamics-web-api.mjs";
import * as formwright from "../locality/formwright.mjs";
import * as xrmWebApi from "../locality/xrm-web-api.mjs";
import * as xrmquery from "../locality/xrmquery.mjs";
import { expectSame } from "./check.mjs";
import { idOf, ORG_URL } from "./contacts.mjs";

const LATENCY = 100;
const SCRIPTS = {
  formwright,
  "xrm-web-api": xrmWebApi,
  xrmquery,
  "dataverse-ify": dataverseIfy,
  "dynamics-web-api": dynamicsWebApi,
};

const lookupTo = (target) => ({ type: "lookup", target });
const place = { fw_stateid: lookupTo("fw_state"), fw_countyid: lookupTo("fw_county") };
const metadata = [
  defineTable("fw_state"),
  defineTable("fw_county"),
  defineTable("fw_locality", { columns: place }),
  defineTable("lead", { columns: { ...place, fw_localityid: lookupTo("fw_locality") } }),
];
const [leadId, state] = [idOf(1, 0), { entityType: "fw_state", id: idOf(2, 0) }];
const [empty, single] = [0, 1].map((index) => ({ entityType: "fw_county", id: idOf(3, index) }));
const rows = {
  fw_state: [{ fw_stateid: state.id, fw_name: "State" }],
  fw_county: [empty, single].map(({ id }) => ({ fw_countyid: id, fw_name: "County" })),
  fw_locality: [
    { fw_name: "In the county", fw_stateid: state, fw_countyid: single },
    { fw_name: "In the state", fw_stateid: state },
    { fw_name: "Elsewhere" },
  ],
  // The lead's county has no locality, so the right filter is the second tier's, and takes an answer to find.
  lead: [{ leadid: leadId, lastname: "Ito", fw_stateid: state, fw_countyid: empty }],
};

/** Requests that are in flight together are one round trip. */
function countRoundTrips(starts) {
  let [trips, answered] = [0, -Infinity];
  for (const start of starts) {
    if (start < answered) continue;
    trips++;
    answered = start + LATENCY / 2;
  }
  return trips;
}

export async function measure(name) {
  const starts = [];
  const latency = () => {
    starts.push(performance.now());
    return LATENCY;
  };
  const org = createDataverse({ url: ORG_URL, metadata, rows, latency });
  const form = createForm({ org, table: "lead", id: leadId, columns: ["fw_stateid", "fw_countyid", "fw_localityid"] });
  const offered = async () => (await form.search("fw_localityid")).map((row) => row.name);

  await form.load(SCRIPTS[name].onLoad);
  await form.settled();
  const onLoad = countRoundTrips(starts.splice(0));
  expectSame(await offered(), ["In the county", "In the state"], `The rows that ${name} offers at first`);

  await form.change("fw_countyid", single);
  const onChange = countRoundTrips(starts.splice(0));
  expectSame(await offered(), ["In the county"], `The rows that ${name} offers after a change`);
  expectSame(form.attribute("fw_localityid").getValue()?.[0].name, "In the county", `The row that ${name} fills in`);
  return { onLoad, onChange };
}
