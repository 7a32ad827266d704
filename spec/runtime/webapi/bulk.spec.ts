import { bulk, createClient } from "xrm-formwright";
import { useFakeClock } from "../../support/clock.js";
import { failureOf, guid, ito, lark, oneil, setUp, south, surnames } from "../../support/organisation.js";

const create = (data) => ({ type: "create", table: "contact", data });
const creates = (count) => surnames(count).map(create);

describe("bulk", () => {
  const clock = useFakeClock();

  it("gives each operation its own outcome", async () => {
    const { api, stored } = setUp();
    const outcomes = [];
    const operations = [
      create({ lastname: "Kim" }),
      create({ lastnam: "Kim" }),
      { type: "update", table: "contact", id: guid(9), data: {} },
      { type: "upsert", table: "contact", id: { emailaddress1: "ito@example.org" }, data: { fax: "1" } },
      { type: "delete", table: "contact", id: oneil.id },
      { type: "associate", table: "fab_depot", id: south.id, collection: "fab_Clients", related: lark },
      null,
    ];
    const result = await bulk(api, operations, { onOutcome: (outcome) => (outcomes[outcome.index] = outcome) });
    expect(outcomes.map((outcome) => outcome.status).join()).toBe("done,failed,failed,done,done,done,failed");
    expect([result.done, result.unknown, result.failed.map((outcome) => outcome.index)]).toEqual([4, [], [1, 2, 6]]);
    expect([stored(outcomes[0].row).lastname, outcomes[3].row.id, outcomes[2].error.status]).toEqual([
      "Kim",
      ito.id,
      404,
    ]);
  });

  it("takes no more from an async source than its chunks in flight hold", async () => {
    const { api, sent } = setUp({ org: { latency: 100 } });
    const progress = [];
    let [ahead, mostAhead] = [0, 0];
    async function* source() {
      for (const operation of creates(95)) {
        mostAhead = Math.max(mostAhead, ++ahead);
        yield operation;
      }
    }
    const options = {
      chunkSize: 10,
      concurrency: 2,
      onOutcome: () => ahead--,
      onProgress: ({ done }) => progress.push(done),
    };
    await clock.finish(bulk(api, source(), options));
    expect([mostAhead, sent().length, progress.length, progress.at(-1)]).toEqual([20, 10, 10, 95]);
  });

  it("resends only the parts that were throttled", async () => {
    const { api, org, sent } = setUp();
    org.failNext({ status: 429, retryAfter: 5 }, (request) => request.body?.lastname === "N1001");
    expect((await clock.finish(bulk(api, creates(3)))).done).toBe(3);
    expect([sent().map((batch) => batch.parts.length), clock.now()]).toEqual([[3, 1], 5000]);
  });

  it("gives up on a service that stays throttled or down", async () => {
    for (const [fault, status] of [
      [{ status: 429, retryAfter: 1 }, "failed"],
      [{ connectionLost: "before" }, "unknown"],
    ]) {
      const { api, org, sent } = setUp();
      org.failWhen((request) => (request.url.endsWith("$batch") ? fault : undefined));
      expect((await clock.finish(bulk(api, creates(3))))[status].length).toBe(3);
      expect(sent().length).toBe(5);
    }
  });

  it("settles its own creates after a lost reply, and calls the other writes unknown", async () => {
    const { api, org } = setUp();
    org.failNext({ connectionLost: "after" }, "$batch");
    const others = [
      create({ contactid: guid(9) }),
      { type: "update", table: "contact", id: ito.id, data: { fax: "1" } },
    ];
    const result = await clock.finish(bulk(api, [...creates(2), ...others]));
    expect([result.done, result.unknown.map((outcome) => outcome.operation)]).toEqual([2, others]);
    expect(org.rows("contact").length).toBe(5);
  });

  it("does not take a nested row's id for that of a create which never ran", async () => {
    const { api, org } = setUp();
    org.failNext({ connectionLost: "before" }, "$batch");
    const result = await clock.finish(bulk(api, [create({ contact_contacts: [{ contactid: ito.id }] })]));
    expect([result.done, result.unknown.length, org.rows("contact").length]).toEqual([0, 1, 2]);
  });

  it("calls no saved write failed, however soon after its reply the abort comes", async () => {
    for (let turns = 0; turns < 25; turns++) {
      const { org } = setUp();
      const controller = new AbortController();
      const abortIn = (left) => (left ? queueMicrotask(() => abortIn(left - 1)) : controller.abort());
      const fetch = (url, init) => org.fetch(url, init).finally(() => init.method === "POST" && abortIn(turns));
      const statuses = [];
      const options = { signal: controller.signal, onOutcome: ({ status }) => statuses.push(status) };
      await bulk(createClient({ url: org.url, fetch }), creates(1), options).catch(() => {});
      expect([org.rows("contact").length, statuses])
        .withContext(`${turns} turns`)
        .toEqual([3, [jasmine.stringMatching(/done|unknown/)]]);
    }
  });

  it("calls a write unknown whose list the service did not empty", async () => {
    const { api } = setUp();
    const { id } = await api.create("email", { to: [ito], cc: [oneil] });
    const { unknown } = await bulk(api, [{ type: "update", table: "email", id, data: { cc: [] } }]);
    expect(unknown[0].error.message).toContain("did not empty cc");
  });

  it("leaves ids to the service when asked, and then resends no create", async () => {
    const { api, org, sent } = setUp();
    org.failNext({ connectionLost: "after" }, "$batch");
    expect((await clock.finish(bulk(api, creates(1), { assignIds: false }))).unknown.length).toBe(1);
    expect(sent().map((batch) => batch.parts[0].body)).toEqual([{ lastname: "N1000" }]);
  });

  it("reports what it has taken before it rejects for a source that throws", async () => {
    const { api } = setUp();
    const onOutcome = jasmine.createSpy();
    function* source() {
      yield* creates(3);
      throw new Error("Bad line");
    }
    await expectAsync(bulk(api, source(), { chunkSize: 2, onOutcome })).toBeRejectedWithError("Bad line");
    expect(onOutcome).toHaveBeenCalledTimes(3);
  });

  for (const [statuses, outcomes] of [
    [[204, 429], "done,done,unknown"],
    [[429], "unknown,unknown,unknown"],
  ]) {
    it(`repeats nothing that may be saved when a batch stops with ${statuses}, and no Content-ID`, async () => {
      const { org } = setUp();
      const part = (status) =>
        `--b\r\nContent-Type: application/http\r\n\r\nHTTP/1.1 ${status} \r\nRetry-After: 7\r\n\r\n\r\n`;
      const stopped = [
        new Response(`${statuses.map(part).join("")}--b--\r\n`, {
          status: 429,
          headers: { "Content-Type": "multipart/mixed; boundary=b" },
        }),
      ];
      const fetch = async (url, init) => (url.endsWith("$batch") && stopped.pop()) || org.fetch(url, init);
      const api = createClient({ url: org.url, fetch });
      const updates = ["A", "B", "C"].map((fax) => ({ type: "update", table: "contact", id: ito.id, data: { fax } }));
      const seen = [];
      await clock.finish(bulk(api, updates, { onOutcome: ({ index, status }) => (seen[index] = status) }));
      const resent = org.requests.flatMap(({ parts = [] }) => parts.map(({ body }) => body.fax));
      expect([seen.join(), resent]).toEqual([outcomes, statuses.length > 1 ? ["B"] : []]);
      await clock.finish(api.count("contact"));
      expect(clock.now()).toBe(7000);
    });
  }

  it("stops when it is aborted", async () => {
    const { api, org } = setUp();
    const controller = new AbortController();
    const options = { chunkSize: 2, concurrency: 1, signal: controller.signal, onProgress: () => controller.abort() };
    expect((await failureOf(bulk(api, creates(10), options))).name).toBe("AbortError");
    expect(org.rows("contact").length).toBe(4);
  });

  it("asks once a chunk for a table that is not there", async () => {
    const { api, metadataRequests } = setUp();
    const result = await bulk(
      api,
      creates(20).map((operation) => ({ ...operation, table: "contacts" })),
    );
    expect(result.failed.length).toBe(20);
    expect(metadataRequests().length).toBe(5);
  });

  it("refuses a chunk size that the service would", async () => {
    await expectAsync(bulk(setUp().api, [], { chunkSize: 1001 })).toBeRejectedWithError(/at most 1000/);
  });
});
