import sinon from "sinon";
import { internalsOf } from "../../../src/testing/dataverse/internals.js";
import { sampleOrg } from "./sample-org.js";

describe("createDataverse, its fetch", () => {
  let org, root, send, get;
  beforeEach(() => ({ org, root, send, get } = sampleOrg({ rows: {} })));

  const JSON_POST = { method: "POST", headers: { "Content-Type": "application/json" }, body: '{"name":"Kite"}' };
  const count = () => org.rows("account").length;

  it("takes a Request, a URL, or a path from the root", async () => {
    await org.fetch(new Request(`${root}/accounts`, JSON_POST));
    await org.fetch(new URL(`${root}/accounts`), { ...JSON_POST, body: new Blob([JSON_POST.body]) });
    await org.fetch("/api/data/v9.0/accounts", JSON_POST);
    expect(org.rows("account").map(({ name }) => name)).toEqual(["Kite", "Kite", "Kite"]);
  });

  it("returns a Response whose body is read once", async () => {
    const response = await org.fetch(`${root}/accounts/$count`);
    const [copy, streamed] = [response.clone(), response.clone()];
    expect(response).toBeInstanceOf(Response);
    expect([
      await response.text(),
      await copy.json(),
      await new Response(streamed.body).text(),
      response.bodyUsed,
    ]).toEqual(["0", 0, "0", true]);
    await expectAsync(response.text()).toBeRejectedWithError(TypeError);
  });

  it("refuses JSON that is not declared as such, and answers nothing outside the Web API", async () => {
    expect((await org.fetch(`${root}/accounts`, { ...JSON_POST, headers: {} })).status).toBe(415);
    expect((await org.fetch(`${org.url}/api/data/accounts`)).status).toBe(404);
    await expectAsync(org.fetch("https://other.example/")).toBeRejectedWithError(/not simulated: a request to/);
  });

  it("logs a request at once, and its status later", async () => {
    const pending = org.fetch(`${root}/accounts`, JSON_POST);
    const logged = {
      method: "POST",
      url: `${root}/accounts`,
      headers: { "content-type": "application/json" },
      body: { name: "Kite" },
      inBatch: false,
    };
    expect(org.requests).toEqual([{ ...logged, status: undefined }]);
    await pending;
    expect(org.requests).toEqual([{ ...logged, status: 204 }]);
  });

  it("fails the next request that matches, once", async () => {
    org.failNext({ status: 429, retryAfter: 2 }, "$filter=name eq");
    expect((await get("accounts")).status).toBe(200);
    const { outcome, headers } = await get("accounts?$filter=name eq 'x'");
    expect([outcome, headers.get("Retry-After")]).toEqual(["429 0x80072322", "2"]);
    expect((await get("accounts?$filter=name eq 'x'")).status).toBe(200);
  });

  it("fails by a rule until it is stopped", async () => {
    const stop = org.failWhen(({ method }) => (method === "POST" ? { status: 503 } : undefined));
    const post = async () => (await send("POST", "accounts", {})).status;
    expect([await post(), await post(), count()]).toEqual([503, 503, 0]);
    stop();
    expect(await post()).toBe(204);
  });

  it("fails after the commit", async () => {
    org.failNext({ status: 504, afterCommit: true });
    expect([(await send("POST", "accounts", {})).status, count()]).toEqual([504, 1]);
  });

  for (const [connectionLost, rows] of [
    ["before", 0],
    ["after", 1],
  ]) {
    it(`loses the connection ${connectionLost} the commit`, async () => {
      org.failNext({ connectionLost });
      await expectAsync(send("POST", "accounts", {})).toBeRejectedWithError(TypeError);
      expect([count(), org.requests[0].lost]).toEqual([rows, connectionLost]);
    });
  }

  it("refuses a fault that is none", () => {
    expect(() => org.failNext({ status: 200 })).toThrowError(/400 to 599/);
    expect(() => org.failNext({ connectionLost: true })).toThrowError(/"before" or "after"/);
  });

  it("holds one request while others pass", async () => {
    const held = org.hold(/POST/);
    const pending = send("POST", "accounts", { name: "first" });
    expect((await held.arrived).body).toEqual({ name: "first" });
    await send("POST", "accounts", { name: "second" });
    held.release();
    await pending;
    expect(org.rows("account").map(({ name }) => name)).toEqual(["second", "first"]);
  });

  it("never runs a request that is aborted while it waits", async () => {
    for (const delay of [() => {}, () => org.hold(), () => (org.latency = 60_000)]) {
      delay();
      const controller = new AbortController();
      const pending = org.fetch(`${root}/accounts`, { ...JSON_POST, signal: controller.signal });
      controller.abort(new Error("stop"));
      await expectAsync(pending).toBeRejectedWithError("stop");
    }
    expect([count(), internalsOf(org).inFlight(), internalsOf(org).held()]).toEqual([0, 0, 0]);
  });

  it("challenges a request without the token", async () => {
    ({ get } = sampleOrg({ token: "secret" }));
    const { status, headers } = await get("WhoAmI", { Authorization: "Bearer stale" });
    expect(status).toBe(401);
    expect(headers.get("WWW-Authenticate")).toMatch(
      /^Bearer authorization_uri=\S+, resource_id=https:\/\/org\.example\/$/,
    );
    expect([(await get("WhoAmI")).status, (await get("WhoAmI", { Authorization: "Bearer secret" })).status]).toEqual([
      401, 200,
    ]);
  });

  it("lets the form's own requests past the log, the faults and the token", async () => {
    ({ org } = sampleOrg({ token: "secret", latency: 60_000 }));
    org.failNext({ status: 500 });
    expect([(await internalsOf(org).quietFetch(`${root}/WhoAmI`)).status, org.requests]).toEqual([200, []]);
  });

  describe("under fake timers", () => {
    const faked = async (work) => {
      const clock = sinon.useFakeTimers({ now: Date.UTC(2031, 2, 9) });
      try {
        await work(clock);
      } finally {
        clock.restore();
      }
    };

    it("waits for the latency, and takes the time from them", () =>
      faked(async (clock) => {
        org.latency = 2000;
        const pending = send("POST", "accounts", {});
        await clock.tickAsync(1999);
        expect(count()).toBe(0);
        await clock.tickAsync(1);
        await pending;
        expect(org.rows("account")[0].createdon).toBe("2031-03-09T00:00:02Z");
      }));

    it("is idle once a chain of requests and body reads has ended, whatever is held", () =>
      faked(async () => {
        org.hold("contacts");
        void get("contacts");
        let done = 0;
        void (async () => {
          for (; done < 20; done++) await (await org.fetch(`${root}/accounts`)).json();
        })();
        await internalsOf(org).idle();
        expect([done, internalsOf(org).held()]).toEqual([20, 1]);
      }));
  });
});
