import { BATCH_HEADERS, batch, changeSet, part, statuses } from "./batch-text.js";
import { id, sampleOrg } from "./sample-org.js";

describe("createDataverse, $batch", () => {
  let org, send;
  beforeEach(() => ({ org, send } = sampleOrg({ rows: {} })));

  const post = (body, headers = {}) => send("POST", "$batch", body, { ...BATCH_HEADERS, ...headers });
  const create = (name, contentId = undefined) => part("POST", "accounts", { name }, contentId);
  const wrong = (contentId = undefined) => part("POST", "accounts", { nosuch: 1 }, contentId);
  const names = () => org.rows("account").map(({ name }) => name);

  it("resolves Content-ID references in URLs, binds and $ref", async () => {
    const { status, text } = await post(
      batch(
        changeSet(
          create("Kite", 1),
          part("POST", "contacts", { lastname: "Ito", "parentcustomerid_account@odata.bind": "$1" }, 2),
          part("PUT", "$1/primarycontactid/$ref", { "@odata.id": "$2" }, 3),
          part("PATCH", "$1", { fax: "7" }, 4),
        ),
        part("GET", "accounts?$select=fax&$filter=primarycontactid/parentcustomerid_account/name eq 'Kite'"),
      ),
    );
    expect([status, statuses(text)]).toEqual([200, [204, 204, 204, 204, 200]]);
    expect(text).toContain('"fax":"7"');
  });

  it("refuses a reference forward, or into another change set", async () => {
    const patch = part("PATCH", "$1", { fax: "7" }, 2);
    for (const body of [batch(changeSet(patch, create("a", 1))), batch(changeSet(create("a", 1)), changeSet(patch))]) {
      const { status, text } = await post(body);
      expect(status).toBe(400);
      expect(text).toContain("Content-ID Reference: '$1' does not exist");
    }
  });

  it("stops at a failure, rolling back only its change set", async () => {
    const { status, text } = await post(
      batch(create("kept"), changeSet(create("undone", 1), wrong(2)), create("never")),
    );
    expect([status, statuses(text), names()]).toEqual([400, [204, 400], ["kept"]]);
    expect(text).toMatch(/--changesetresponse_[^]*Content-ID: 2\r\n/);
    expect(org.requests[0].parts.map((each) => each.status)).toEqual([204, 204, 400, undefined]);
  });

  it("frees the keys of rows that were rolled back", async () => {
    const keyed = (contentId) => part("POST", "accounts", { accountid: id(1), accountnumber: "K" }, contentId);
    await post(batch(changeSet(keyed(1), wrong(2))));
    expect((await post(batch(keyed(1)))).status).toBe(200);
  });

  it("can answer a failure in the other ways that the platform might", async () => {
    ({ send } = sampleOrg({ assume: { failedChangeSetIsWrapped: false, stoppedBatchListsEarlierParts: false } }));
    const { text } = await post(batch(create("kept"), changeSet(wrong(1))));
    expect(statuses(text)).toEqual([400]);
    expect(text).not.toContain("changesetresponse");
  });

  it("continues on error when asked", async () => {
    const { status, text } = await post(batch(wrong(), create("after")), { Prefer: "odata.continue-on-error" });
    expect([status, statuses(text), names()]).toEqual([200, [400, 204], ["after"]]);
  });

  it("gives a part its own headers, and not the batch's", async () => {
    const prefer = "return=representation";
    const { text } = await post(batch(create("a"), part("POST", "accounts", {}, undefined, [`Prefer: ${prefer}`])), {
      Prefer: prefer,
    });
    expect(statuses(text)).toEqual([204, 201]);
  });

  it("logs its parts", async () => {
    await post(batch(create("é")));
    expect(org.requests[0].parts).toEqual([
      {
        method: "POST",
        url: `${org.url}/api/data/v9.2/accounts`,
        headers: { "content-type": "application/json" },
        body: { name: "é" },
        status: 204,
        inBatch: true,
      },
    ]);
  });

  it("throttles one part", async () => {
    org.failNext({ status: 429, retryAfter: 3 }, ({ body }) => body?.name === "b");
    const { status, headers, text } = await post(batch(create("a"), create("b"), create("c")));
    expect([status, headers.get("Retry-After"), names()]).toEqual([429, "3", ["a"]]);
    expect(text).toMatch(/429 Too Many Requests[^]*Retry-After: 3\r\n[^]*0x80072322/);
  });

  it("loses the connection in the middle, which undoes the open change set", async () => {
    org.failNext({ connectionLost: "before" }, ({ body }) => body?.name === "c");
    await expectAsync(post(batch(create("a"), changeSet(create("b", 1), create("c", 2))))).toBeRejectedWithError(
      TypeError,
    );
    expect(names()).toEqual(["a"]);
  });

  it("succeeds and does nothing under a wrong boundary", async () => {
    const { status, text } = await post(batch(create("a")), { "Content-Type": "multipart/mixed; boundary=other" });
    expect([status, statuses(text), names()]).toEqual([200, [], []]);
  });

  it("takes 1,000 requests", async () => {
    expect(statuses((await post(batch(...Array(1000).fill(create("a"))))).text)).toHaveSize(1000);
  });

  for (const [what, body, message] of [
    ["line feeds alone", batch(create("a")).replaceAll("\r", ""), "CRLF"],
    ["one header without CRLF", batch(create("a")).replace("http\r", "http"), "CRLF"],
    ["a last line without CRLF", batch(create("a")).trimEnd(), "CRLF"],
    ["no closing boundary", batch(create("a")).replace("--b1--\r\n", ""), "does not end"],
    ["1,001 requests", batch(...Array(1001).fill(create("a"))), "1000"],
    ["a GET in a change set", batch(changeSet(create("a", 1), part("GET", "accounts", undefined, 2))), "GET"],
    ["one Content-ID twice", batch(changeSet(create("a", 1), create("b", 1))), "Content-ID"],
    ["a batch in a batch", batch(create("a"), part("POST", "$batch")), "another"],
    ["a relative URL", batch(create("a")).replace("/api/data/v9.2/", ""), "absolute"],
  ]) {
    it(`refuses ${what} before running anything`, async () => {
      const { status, json } = await post(body);
      expect([status, names()]).toEqual([400, []]);
      expect(json.error.message).toContain(message);
    });
  }
});
