import {
  bulk,
  callAction,
  callFunction,
  createClient,
  fetchXml,
  getEtag,
  getFormatted,
  request,
  transaction,
} from "xrm-formwright";
import { createDataverse } from "xrm-formwright/testing";
import { failureOf, guid } from "../support/organisation.js";
import { listFiles, readEntityDefinitions, readJson } from "./real-data.js";

const org = createDataverse({ url: "https://org.example", metadata: readEntityDefinitions() });
const recorded = (name) => readJson("replies", `${name}.json`);

/** A client that gets these replies in turn, and the real metadata. */
function replaying(replies, status = 200) {
  const urls = [];
  const fetch = async (url, init) => {
    if (url.includes("/EntityDefinitions")) return org.fetch(url, init);
    const reply = replies[urls.push(url) - 1];
    return reply.contentType
      ? new Response(reply.body, { status, headers: { "Content-Type": reply.contentType } })
      : Response.json(reply, { status });
  };
  return Object.assign(createClient({ url: org.url, fetch, retries: 0 }), { urls });
}

const create = { type: "create", table: "account", data: {} };
const update = { type: "update", table: "account", id: guid(1), data: {} };
const idsIn = ({ body }) => [...body.matchAll(/OData-EntityId: .*\((.*)\)/g)].map((match) => match[1]);
const cookieOf = (url) => /paging-cookie="([^"]*)"/.exec(decodeURIComponent(url))[1];
const QUERY =
  '<fetch count="3"><entity name="contact"><attribute name="fullname"/><attribute name="annualincome"/></entity></fetch>';

/** Every value of the reply is in the row under its logical name. */
const wholeRow = (table) => async (wire) => {
  const row = await replaying([wire]).get(table, guid(1));
  const { Attributes } = readEntityDefinitions().find((definition) => definition.LogicalName === table);
  const present = Attributes.filter(({ LogicalName: name }) => (wire[name] ?? wire[`_${name}_value`] ?? null) !== null);
  expect(present.length).toBeGreaterThan(2);
  for (const { LogicalName: name, AttributeType: type } of present) {
    const id = wire[`_${name}_value`];
    const entityType = wire[`_${name}_value@Microsoft.Dynamics.CRM.lookuplogicalname`] ?? jasmine.any(String);
    const expected = id
      ? jasmine.objectContaining({ id, entityType })
      : type === "DateTime"
        ? new Date(wire[name])
        : wire[name];
    expect(row[name]).withContext(name).toEqual(expected);
  }
  expect(getEtag(row)).toBe(wire["@odata.etag"]);
  return row;
};
const asItIs = (call) => async (wire) => {
  const { "@odata.context": _, ...properties } = wire;
  expect(await call(replaying([wire]))).toEqual(properties);
};
const raw = async (wire) => expect((await request(replaying([wire]), { path: "x" })).body).toEqual(wire);
const fetchPages = async () => {
  const pages = ["1", "2", "last"].map((name) => recorded(`fetchxml-page-${name}`));
  const api = replaying(pages);
  const rows = await fetchXml(api, QUERY);
  expect(rows.map((row) => [row.fullname, row.annualincome])).toEqual(
    pages.flatMap((page) => page.value.map((row) => [row.fullname, row.annualincome ?? null])),
  );
  expect(api.urls.map((url) => / page="(\d)"/.exec(decodeURIComponent(url))?.[1])).toEqual([undefined, "2", "3"]);
  expect(cookieOf(api.urls[1])).toMatch(
    /^&lt;cookie page=&quot;1&quot;&gt;&lt;fullname last=&quot;Susanna Stubberod \(sample\)/,
  );
};

const CHECKS = {
  "row-account": wholeRow("account"),
  "row-contact": wholeRow("contact"),
  async "row-account-annotated"(wire) {
    const row = await wholeRow("account")(wire);
    expect(row.ownerid.name).toBe(wire["_ownerid_value@OData.Community.Display.V1.FormattedValue"]);
    expect(getFormatted(row, "statecode")).toBe("Active");
  },
  async "create-representation"(wire) {
    expect(await replaying([wire], 201).create("account", {}, { select: ["name"] })).toEqual({
      accountid: wire.accountid,
      name: wire.name,
    });
  },
  async "collection-related"(wire) {
    expect((await replaying([wire]).list("contact")).map((row) => row.contactid)).toEqual(
      wire.value.map((row) => row.contactid),
    );
  },
  "collection-refs": raw,
  "solution-import-operation": raw,
  "solution-import-async": asItIs((api) => callAction(api, "ImportSolutionAsync")),
  "solution-stage": asItIs((api) => callAction(api, "StageSolution")),
  whoami: asItIs((api) => callFunction(api, "WhoAmI")),
  async "page-nextlink"(wire) {
    const api = replaying([wire, { value: [] }]);
    const rows = await api.list("contact", { select: ["familystatuscode"] });
    expect([rows.length, getFormatted(rows[0], "familystatuscode"), api.urls[1]]).toEqual([
      2,
      "Single",
      wire["@odata.nextLink"],
    ]);
  },
  "fetchxml-page-1": fetchPages,
  "fetchxml-page-2": fetchPages,
  "fetchxml-page-last": fetchPages,
  async "fetchxml-cookies-v8"(wire) {
    const page = (cookie) => ({
      value: [],
      "@Microsoft.Dynamics.CRM.morerecords": true,
      "@Microsoft.Dynamics.CRM.fetchxmlpagingcookie": cookie,
    });
    const api = replaying([page(wire.encodedOnce), page(wire.encodedTwice), { value: [] }]);
    await fetchXml(api, QUERY);
    expect(cookieOf(api.urls[1])).toContain(
      "&lt;name last=&quot;Test1&quot; first=&quot;Adventure GmbH (Beispiel)&quot;",
    );
    expect(cookieOf(api.urls[2])).toBe(cookieOf(api.urls[1]));
  },
  async "error-unknown-entity-set"(wire) {
    const { status, code, reason } = await failureOf(request(replaying([wire], 404), { path: "conacs" }));
    expect([status, code, reason]).toEqual([404, wire.error.code, wire.error.message]);
  },
  async "batch-changeset-v9.2"(wire) {
    expect((await transaction(replaying([wire]), [create, update])).map((row) => row.id)).toEqual([
      ...idsIn(wire),
      update.id,
    ]);
  },
  async "batch-changeset-and-single"(wire) {
    expect(
      (
        await transaction(
          replaying([wire]),
          idsIn(wire).map(() => create),
        )
      ).map((row) => row.id),
    ).toEqual(idsIn(wire));
  },
  async "batch-changeset-error-v9.2"(wire) {
    const { status, code, operationIndex, reason } = await failureOf(
      transaction(replaying([wire], 400), [update, update]),
    );
    expect([status, code, operationIndex, reason]).toEqual([
      400,
      "0x80048d19",
      0,
      jasmine.stringContaining("nosuchcolumn_xyz"),
    ]);
  },
  async "batch-error-not-found"(wire) {
    const [{ error }] = (await bulk(replaying([wire], 404), [update])).failed;
    expect([error.status, error.code]).toEqual([404, "0x80040217"]);
  },
  async "batch-two-errors-v8"(wire) {
    const { failed } = await bulk(replaying([wire]), [update, update]);
    expect(failed.map(({ error }) => [error.status, error.code])).toEqual([
      [400, ""],
      [404, ""],
    ]);
    expect(failed[0].error.reason).toContain("'subjct' does not exist");
  },
  async "batch-query-v8"(wire) {
    const api = replaying([wire]);
    const rows = await api.list("account", { select: ["name"], where: { name: { ne: "x".repeat(9000) } } });
    expect([api.urls[0].endsWith("$batch"), rows[0].name, rows.length]).toEqual([
      true,
      "Adventure GmbH (Beispiel)",
      wire.body.split('"accountid":').length - 1,
    ]);
  },
};

describe("the client on the recorded replies", () => {
  for (const name of listFiles("replies", ".json").map((file) => file.replace(/\.json$/, ""))) {
    it(`reads ${name}`, () => CHECKS[name](recorded(name)));
  }
});
