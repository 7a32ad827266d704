import { createClient, filterLookup } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { expectSame } from "./check.mjs";
import { idOf, ORG_URL, schemaOf } from "./contacts.mjs";
import { median, sleep } from "./timing.mjs";

const lookupTo = (target) => ({ type: "lookup", target });
const place = { fw_stateid: lookupTo("fw_state"), fw_countyid: lookupTo("fw_county") };
const metadata = [
  defineTable("fw_state"),
  defineTable("fw_county"),
  defineTable("fw_locality", { columns: place }),
  defineTable("lead", { columns: { ...place, fw_localityid: lookupTo("fw_locality") } }),
];
const [leadId, state] = [idOf(1, 0), { entityType: "fw_state", id: idOf(2, 0) }];
const county = { entityType: "fw_county", id: idOf(3, 0) };
const rows = {
  fw_state: [{ fw_stateid: state.id, fw_name: "State" }],
  fw_county: [{ fw_countyid: county.id, fw_name: "County" }],
  // The lead's county has no locality, so the right filter is the second tier's, and takes an answer to find.
  fw_locality: [{ fw_name: "In the state", fw_stateid: state }, { fw_name: "Elsewhere" }],
  lead: [{ leadid: leadId, lastname: "Ito", fw_stateid: state, fw_countyid: county }],
};

/** Round trips are the longest chain of requests in which each began after the one before had been answered. */
function slowNetwork(org, latency) {
  const network = {
    requests: 0,
    roundTrips: 0,
    async fetch(url, init) {
      const trip = network.roundTrips + 1;
      network.requests++;
      const [response] = await Promise.all([org.fetch(url, init), sleep(latency)]);
      network.roundTrips = Math.max(network.roundTrips, trip);
      return response;
    },
  };
  return network;
}

async function loadForm(latency, schema) {
  const org = createDataverse({ url: ORG_URL, metadata, rows });
  const network = slowNetwork(org, latency);
  const form = createForm({ org, table: "lead", id: leadId, columns: ["fw_stateid", "fw_countyid", "fw_localityid"] });
  let usable;
  await form.load((context) => {
    const start = performance.now();
    const filter = filterLookup({
      formContext: context.getFormContext(),
      api: createClient({ url: org.url, fetch: network.fetch, schema }),
      control: "fw_localityid",
      tiers: [{ fw_stateid: "fw_stateid", fw_countyid: "fw_countyid" }, { fw_stateid: "fw_stateid" }],
      autoSelect: true,
    });
    usable = filter.settled().then(() => performance.now() - start);
  });
  const result = { time: await usable, requests: network.requests, roundTrips: network.roundTrips };

  expectSame(form.formContext.getControl("fw_localityid").getDisabled(), false, "The lookup is locked");
  const offered = (await form.search("fw_localityid")).map(({ name }) => name);
  expectSame(offered, ["In the state"], "The rows on offer");
  await form.close();
  return result;
}

export async function measure({ latency, rounds }) {
  const loads = { schema: [], cold: [], warm: [] };
  for (let round = 0; round < rounds; round++) {
    sessionStorage.clear();
    loads.schema.push(await loadForm(latency, schemaOf(metadata)));
    sessionStorage.clear();
    loads.cold.push(await loadForm(latency));
    loads.warm.push(await loadForm(latency));
  }
  const summarise = (results) => ({
    time: median(results.map(({ time }) => time)),
    requests: Math.max(...results.map(({ requests }) => requests)),
    roundTrips: Math.max(...results.map(({ roundTrips }) => roundTrips)),
  });
  return Object.fromEntries(Object.entries(loads).map(([name, results]) => [name, summarise(results)]));
}
