import { defineTable } from "../../src/testing/index.js";
import { BATCH_HEADERS, batch, changeSet, part } from "../testing/dataverse/batch-text.js";
import { ALL_ANNOTATIONS, fetchPath, id, sampleOrg } from "../testing/dataverse/sample-org.js";
import { readEntityDefinitions, readJson } from "./real-data.js";

const recorded = (name) => readJson("replies", `${name}.json`);
const GUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** Text without what differs between two organisations. */
const general = (text) =>
  text
    .replace(GUID, "ID")
    .replace(/W\/\\"\d+/g, "ETAG")
    .replace(/v9\.\d/g, "v9");
const generalJson = (json) => JSON.parse(general(JSON.stringify(json)));

describe("createDataverse beside recorded replies", () => {
  const metadata = readEntityDefinitions();
  const realOrg = (rows = {}) => sampleOrg({ metadata, rows });

  it("answers WhoAmI, a create and an unknown set alike", async () => {
    const { get, send } = realOrg();
    const created = await send(
      "POST",
      "accounts?$select=name",
      { name: recorded("create-representation").name },
      { Prefer: "return=representation" },
    );
    expect(generalJson(created.json)).toEqual(generalJson(recorded("create-representation")));
    expect(generalJson((await get("WhoAmI")).json)).toEqual(generalJson(recorded("whoami")));
    expect((await get("conacs")).json).toEqual(recorded("error-unknown-entity-set"));
  });

  it("lists related rows and their references alike", async () => {
    const parentcustomerid = { entityType: "account", id: id(1) };
    const { createdon } = recorded("collection-related").value[0];
    const { get } = realOrg({ account: [{ accountid: id(1) }], contact: [{ parentcustomerid, createdon }] });
    const path = `accounts(${id(1)})/contact_customer_accounts`;
    expect(generalJson((await get(`${path}?$select=createdon`)).json)).toEqual(
      generalJson(recorded("collection-related")),
    );
    expect(generalJson((await get(`${path}/$ref`)).json)).toEqual(generalJson(recorded("collection-refs")));
  });

  // The rows come from other organisations than the metadata, so only the columns that both have can be compared.
  for (const table of ["account", "contact"]) {
    it(`gives the columns of a whole ${table} the same names and values`, async () => {
      const real = recorded(`row-${table}`);
      const attributes = metadata.find(({ LogicalName }) => LogicalName === table).Attributes;
      const shared = attributes.filter(
        ({ LogicalName, AttributeType }) =>
          LogicalName in real && LogicalName !== "versionnumber" && AttributeType !== "DateTime",
      );
      const seed = Object.fromEntries(shared.map(({ LogicalName }) => [LogicalName, real[LogicalName]]));
      const { json } = await realOrg({ [table]: [seed] }).get(`${table}s(${real[`${table}id`]})`);
      const lookups = attributes.map(({ LogicalName }) => `_${LogicalName}_value`).filter((name) => name in real);
      expect(shared.length).toBeGreaterThan(100);
      expect(json).toEqual(jasmine.objectContaining(seed));
      expect(lookups.filter((name) => !(name in json))).toEqual([]);
      expect(json["@odata.context"]).toBe(real["@odata.context"]);
    });
  }

  it("annotates an owner with the same terms, in the same order", async () => {
    const terms = (row) => Object.keys(row).filter((key) => key.startsWith("_ownerid_value"));
    const { json } = await realOrg({ account: [{}] }).get("accounts", ALL_ANNOTATIONS);
    expect(terms(json.value[0])).toEqual(terms(recorded("row-account-annotated")));
  });

  it("writes the same page and next link", async () => {
    const { "@Microsoft.Dynamics.CRM.globalmetadataversion": _, ...real } = recorded("page-nextlink");
    const columns = {
      emailaddress1: "text",
      fax: "text",
      familystatuscode: { type: "choice", options: { 1: "Single" } },
    };
    const seeds = real.value.map((row) =>
      Object.fromEntries(Object.entries(row).filter(([key]) => !key.includes("@"))),
    );
    const last = { contactid: "ffffffff-ffff-ffff-ffff-ffffffffffff" };
    const { get } = sampleOrg({
      metadata: [defineTable("contact", { columns })],
      rows: { contact: [last, ...seeds.reverse()] },
    });
    const { json } = await get("contacts?$select=fullname,emailaddress1,fax,familystatuscode", {
      Prefer: `odata.maxpagesize=2,${ALL_ANNOTATIONS.Prefer}`,
    });
    expect(generalJson(json)).toEqual(generalJson(real));
    expect(json["@odata.nextLink"]).toBe(real["@odata.nextLink"]);
  });

  it("writes the same FetchXML page and paging cookie, and takes that cookie back", async () => {
    const [first, second] = [recorded("fetchxml-page-1"), recorded("fetchxml-page-2")];
    const seeds = [...first.value, ...second.value].map(
      ({ "@odata.etag": _, _transactioncurrencyid_value, ...row }) => ({
        ...row,
        transactioncurrencyid: { entityType: "transactioncurrency", id: _transactioncurrencyid_value },
      }),
    );
    const { get } = realOrg({ contact: seeds });
    const COOKIE = "Microsoft.Dynamics.CRM.fetchxmlpagingcookie";
    const page = async (attributes) => {
      const columns = ["fullname", "jobtitle", "annualincome"].map((name) => `<attribute name="${name}"/>`).join("");
      const xml = `<fetch count="3" ${attributes}><entity name="contact">${columns}<order attribute="fullname" descending="true"/></entity></fetch>`;
      return (
        await get(fetchPath(xml, "contacts"), {
          Prefer: `odata.include-annotations="${COOKIE},Microsoft.Dynamics.CRM.morerecords"`,
        })
      ).json;
    };
    const json = await page('page="1"');
    expect(Object.keys(json)).toEqual(Object.keys(first));
    expect(json[`@${COOKIE}`]).toBe(first[`@${COOKIE}`]);
    expect(generalJson(json.value)).toEqual(generalJson(first.value));
    const cookie = decodeURIComponent(decodeURIComponent(/pagingcookie="(.*?)"/.exec(first[`@${COOKIE}`])[1]));
    const next = await page(`page="2" paging-cookie='${cookie.replaceAll("<", "&lt;")}'`);
    expect(generalJson(next.value)).toEqual(generalJson(second.value));
  });

  const annotated = (contentId = undefined) =>
    part("POST", "accounts", {}, contentId, [`Prefer: ${ALL_ANNOTATIONS.Prefer}`]);
  for (const [name, request] of [
    ["batch-changeset-and-single", batch(changeSet(annotated(1), annotated(2)), annotated())],
    ["batch-changeset-v9.2", batch(changeSet(part("POST", "contacts", {}, 1), part("DELETE", "$1", undefined, 2)))],
    ["batch-changeset-error-v9.2", batch(changeSet(part("POST", "contacts", { nosuchcolumn_xyz: 1 }, 1)))],
    ["batch-error-not-found", batch(part("GET", `systemusers(${id(1)})`))],
  ]) {
    it(`frames ${name} alike, line for line`, async () => {
      // Left out: tracing headers, a stack trace, and the capitals of a table's name in a message.
      const lines = (text) =>
        general(text)
          .replace(/(REQ_ID|X-Content-Type-Options).*\r\n|\\r\\n {3}at [^"]*/g, "")
          .replace("SystemUser", "systemuser")
          .split("\r\n");
      const { headers, text } = await realOrg().send("POST", "$batch", request, BATCH_HEADERS);
      expect(general(headers.get("Content-Type"))).toBe(general(recorded(name).contentType));
      expect(lines(text)).toEqual(lines(recorded(name).body));
    });
  }
});
