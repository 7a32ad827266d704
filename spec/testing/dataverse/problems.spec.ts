import { internalsOf } from "../../../src/testing/dataverse/door.js";
import { defineTable } from "../../../src/testing/index.js";
import { batch, BATCH_HEADERS, part } from "./batch-text.js";
import { accountFetch, id, sampleOrg } from "./sample-org.js";

function watched(options) {
  const sample = sampleOrg(options);
  const problems = [];
  internalsOf(sample.org).onProblem((problem) => problems.push(problem));
  const kinds = () => problems.map(({ kind, missing }) => (missing ? `${missing.what} ${missing.name}` : kind));
  return { ...sample, problems, kinds };
}

describe("why a request failed", () => {
  for (const [path, kind] of [
    ["accounts?$filter=name eq 1", "refused"],
    ["accounts?$select=Name", "refused"],
    ["accounts?$select=_name_value", "refused"],
    ["accounts(undefined)", "refused"],
    ["account", "refused"],
    ["accounts?$select=fab_size", "column fab_size"],
    ["accounts?$filter=_fab_siteid_value eq null", "column fab_siteid"],
    [accountFetch('<attribute name="fab_size"/>'), "column fab_size"],
    ["accounts?$expand=fab_SiteId", "relationship fab_SiteId"],
    ["roles", "table roles"],
    [`roles(${id(1)})/name`, "table roles"],
    [accountFetch('<link-entity name="role" to="accountid"/>'), "table role"],
    ["EntityDefinitions(LogicalName='role')", "table role"],
    [`accounts(${id(9)})`, `row ${id(9)}`],
    ["accounts(accountnumber='x')", 'row {"accountnumber":"x"}'],
    ["fab_Rate()", "not-simulated"],
    ["RetrieveVersion()", "not-simulated"],
    ["https://other.example/", "not-simulated"],
  ]) {
    it(`is ${kind} for ${decodeURIComponent(path)}`, async () => {
      const { get, kinds } = watched();
      await get(path).catch(() => {});
      expect(kinds()).toEqual([kind]);
    });
  }

  it("is a missing table where a lookup leads out of the metadata", async () => {
    const metadata = [defineTable("contact", { columns: { parentcustomerid: "customer" } })];
    const { get, kinds } = watched({ metadata, rows: {} });
    await expectAsync(get("contacts?$expand=parentcustomerid_account")).toBeRejected();
    expect(kinds()).toEqual(["table account"]);
  });

  it("is not asked of a success, or of a fault that the test set up", async () => {
    const { org, get, problems } = watched();
    await get("accounts");
    org.failNext({ status: 400 });
    await get("accounts");
    expect(problems).toEqual([]);
  });

  it("names the part of a batch, which is undone whole if that part is not simulated", async () => {
    const { org, send, problems } = watched();
    const body = batch(part("POST", "accounts", { name: "a" }), part("GET", "RetrieveVersion()"));
    await expectAsync(send("POST", "$batch", body, BATCH_HEADERS)).toBeRejectedWithError(/^not simulated/);
    expect(problems.map(({ request }) => request)).toEqual([org.requests[0].parts[1]]);
    expect(org.rows("account").length).toBe(3);
  });
});

describe("a synchronous request", () => {
  it("is answered at once and logged, also under an old version", () => {
    const { org, kinds } = watched({ latency: 1000 });
    const sendNow = ({ url }) => internalsOf(org).sendNow({ method: "GET", url, headers: {} });
    const { status, body } = sendNow({ url: `/api/data/v8.2/accounts(${id(1)})?$select=name` });
    expect([status, JSON.parse(body).name, org.requests.length]).toEqual([200, "Kite", 1]);
    expect([sendNow({ url: "/api/data/v7.0/accounts" }).status, kinds()]).toEqual([404, ["refused"]]);
  });
});
