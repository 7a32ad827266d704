import { createClient, request } from "xrm-formwright";
import { useFakeClock } from "../../support/clock.js";
import { failureOf, guid, ito, setUp } from "../../support/organisation.js";

describe("the transport", () => {
  const clock = useFakeClock();
  const url = "https://org.example";
  const whoAmI = (api, options) => request(api, { path: "WhoAmI()", ...options });
  const post = (api, options) => request(api, { method: "POST", path: "contacts", body: {}, ...options });
  const answering = (body, init, options) =>
    createClient({ url, fetch: async () => new Response(body, init), ...options });

  it("takes its URL from the form at the first call, with an on-premises path", async () => {
    const fetch = jasmine.createSpy().and.resolveTo(new Response("{}"));
    const api = createClient({ fetch, apiVersion: "9.1" });
    await expectAsync(whoAmI(api)).toBeRejectedWithError(/give createClient the organisation's url/);
    globalThis.Xrm = { Utility: { getGlobalContext: () => ({ getClientUrl: () => "https://crm.example/Org" }) } };
    await whoAmI(api).finally(() => delete globalThis.Xrm);
    expect(fetch.calls.argsFor(0)[0]).toBe("https://crm.example/Org/api/data/v9.1/WhoAmI()");
  });

  it("takes the version of the form's own server, and asks that for no table type", async () => {
    const { org } = setUp();
    for (const [version, expected] of [
      ["9.0.2.3034", "v9.0"],
      ["9.1.7.5", "v9.1"],
      ["9.2.24.1", "v9.2"],
      ["10.0.1", "v9.2"],
    ]) {
      const context = { getClientUrl: () => org.url, getVersion: () => version };
      globalThis.Xrm = { Utility: { getGlobalContext: () => context } };
      await createClient({ fetch: org.fetch })
        .list("account")
        .finally(() => delete globalThis.Xrm);
      const urls = org.requests.splice(0).map((request) => request.url);
      expect(urls.filter((each) => !each.includes(`/${expected}/`))).toEqual([]);
      if (expected !== "v9.2") expect(urls.join()).not.toContain("TableType");
    }
  });

  it("fails at once, with its message, for what the simulator does not model", async () => {
    const { api, sent } = setUp();
    for (const call of [{ path: "accounts?savedQuery=1" }, { method: "POST", path: "QualifyLead" }]) {
      const error = await failureOf(request(api, call));
      expect([error.message, error.outcomeUnknown]).toEqual([jasmine.stringMatching(/^not simulated/), undefined]);
    }
    expect(sent().length).toBe(2);
  });

  it("sends the standard headers, and those of the options", async () => {
    const { api, org, last } = setUp({
      headers: { "X-A": "client", Prefer: "odata.maxpagesize=9" },
      detectDuplicates: true,
    });
    await api.list("contact", { impersonate: org.user, headers: { "x-a": "call" } });
    expect(last().headers).toEqual({
      accept: "application/json",
      "odata-maxversion": "4.0",
      "odata-version": "4.0",
      "if-none-match": "null",
      mscrmcallerid: org.user.id,
      "mscrm.suppressduplicatedetection": "false",
      "x-a": "call",
      prefer: 'odata.maxpagesize=9,odata.include-annotations="*"',
    });
    await whoAmI(api, { impersonate: { objectId: guid(7) } }).catch(() => {});
    expect(last().headers.callerobjectid).toBe(guid(7));
    await expectAsync(whoAmI(api, { headers: { "X-A": "a\r\nX-B: b" } })).toBeRejectedWithError(
      /header X-A is not valid/,
    );
  });

  describe("with a token", () => {
    it("asks for it per request, and once more after a 401", async () => {
      const getToken = jasmine.createSpy().and.returnValues("old", "new", "old", "old");
      const { api } = setUp({ getToken, org: { token: "new" } });
      await whoAmI(api);
      expect((await failureOf(whoAmI(api))).status).toBe(401);
      expect(getToken.calls.allArgs().map(([{ refresh }]) => refresh)).toEqual([false, true, false, true]);
    });

    it("follows no link to another origin, and no redirect", async () => {
      const { org } = setUp();
      const fetch = jasmine
        .createSpy()
        .and.callFake((target, init) =>
          target.includes("/contacts")
            ? Response.json({ value: [], "@odata.nextLink": "https://other.example/x" })
            : org.fetch(target, init),
        );
      const api = createClient({ url: org.url, fetch, getToken: () => "secret" });
      await expectAsync(api.list("contact")).toBeRejectedWithError(/another origin/);
      await expectAsync(request(api, { path: "//other.example/x" })).toBeRejectedWithError(/another origin/);
      expect(
        fetch.calls.allArgs().every(([target, init]) => target.startsWith(org.url) && init.redirect === "manual"),
      ).toBeTrue();
    });

    it("keeps it out of errors", async () => {
      const options = { getToken: () => "secret", retries: 0 };
      const echo = answering('{"error":{"message":"Bad Bearer secret"}}', { status: 400 }, options);
      const refusing = createClient({
        url,
        fetch: () => Promise.reject(new TypeError("Bearer secret is invalid")),
        ...options,
      });
      for (const api of [echo, refusing]) {
        const error = await failureOf(whoAmI(api));
        expect(JSON.stringify([error, error.message, error.stack, error.cause])).not.toContain("secret");
      }
    });
  });

  describe("when throttled", () => {
    it("waits for Retry-After, and holds the client's other requests back", async () => {
      const { api, org, sent } = setUp();
      org.failNext({ status: 429, retryAfter: 7 });
      const first = post(api);
      await clock.tick(1000);
      const second = whoAmI(api);
      await clock.tick(5999);
      expect(sent().length).toBe(1);
      await clock.tick(1);
      await Promise.all([first, second]);
      expect(org.rows("contact").length).toBe(3);
    });

    it("takes a date in Retry-After, and doubles its own wait without one", async () => {
      for (const [headers, wait] of [
        [{ "Retry-After": new Date(9000).toUTCString() }, 9000],
        [{}, 1000 + 2000],
      ]) {
        const start = clock.now();
        await failureOf(clock.finish(whoAmI(answering("", { status: 429, headers }), { retries: 2 })));
        expect(Math.floor((clock.now() - start) / 100) * 100).toBe(wait);
      }
    });

    it("gives up after a bounded number of times", async () => {
      const { api, org, sent } = setUp();
      org.failWhen(() => ({ status: 429, retryAfter: 1 }));
      expect((await failureOf(clock.finish(post(api)))).status).toBe(429);
      expect(sent().length).toBe(5);
    });

    it("can be aborted while it waits, and then sends nothing", async () => {
      const { api, org, sent } = setUp();
      const controller = new AbortController();
      org.failNext({ status: 429, retryAfter: 60 });
      const failure = failureOf(post(api, { signal: controller.signal }));
      await clock.tick(10);
      controller.abort();
      expect((await failure).name).toBe("AbortError");
      await clock.tick(60_000);
      expect(sent().length).toBe(1);
    });
  });

  const FAULTS = [
    { connectionLost: "before" },
    { connectionLost: "after" },
    { status: 502 },
    { status: 503 },
    { status: 504, afterCommit: true },
  ];
  for (const fault of FAULTS) {
    it(`repeats a read after ${JSON.stringify(fault)}, but not a write`, async () => {
      const { api, org, sent } = setUp();
      org.failNext(fault);
      expect((await clock.finish(whoAmI(api))).status).toBe(200);
      org.failNext(fault);
      const error = await failureOf(clock.finish(post(api)));
      expect([error.outcomeUnknown, sent().length]).toEqual([true, 3]);
      expect(error.message).toContain("outcome is unknown");
    });
  }

  it("does not repeat a 500, and knows that it saved nothing", async () => {
    const { api, org, sent } = setUp();
    org.failWhen(() => ({ status: 500 }));
    await failureOf(whoAmI(api));
    expect([(await failureOf(post(api))).outcomeUnknown, sent().length]).toEqual([false, 2]);
  });

  it("times out, by the call's option or the client's, also while it loads metadata", async () => {
    const calls = [
      [{}, (api) => whoAmI(api, { timeout: 50 })],
      [{ timeout: 50 }, whoAmI],
      [{}, (api) => api.list("contact", { timeout: 50 })],
    ];
    for (const [options, call] of calls) {
      const start = clock.now();
      const error = await failureOf(clock.finish(call(setUp({ ...options, org: { latency: 1000 } }).api)));
      expect([error.message, clock.now() - start]).toEqual([jasmine.stringContaining("No answer within 50 ms"), 50]);
    }
  });

  it("says that a write's outcome is unknown after a timeout or an abort in flight", async () => {
    const { api } = setUp({ org: { latency: 1000 } });
    const controller = new AbortController();
    const failures = Promise.all(
      [{ timeout: 50 }, { signal: controller.signal }].map((options) => failureOf(post(api, options))),
    );
    await clock.tick(50);
    controller.abort();
    expect((await failures).map((error) => [error.code, error.outcomeUnknown])).toEqual([
      ["timeout", true],
      ["aborted", true],
    ]);
  });

  it("sends nothing with a signal that is aborted already, and leaves no timer behind", async () => {
    const { api, org } = setUp();
    expect((await failureOf(api.create("contact", {}, { signal: AbortSignal.abort() }))).name).toBe("AbortError");
    expect(org.requests).toEqual([]);
    await api.list("contact", { timeout: 500 });
    expect(clock.timers()).toBe(0);
  });

  const replies = [
    ["a sign-in page", "<html>Sign in</html>", { headers: { "Content-Type": "text/html" } }, /sign-in page/],
    ["an empty reply", "", {}, /The reply is empty/],
    ["a cut-off reply", '{"value":[{"lastn', {}, /The reply is cut off/],
    ["a gateway's page", "<html>", { status: 403, headers: { "Content-Type": "text/html" } }, /failed with status 403/],
  ];
  for (const [name, body, init, message] of replies) {
    it(`gives a clear error for ${name}`, async () => {
      const { org } = setUp();
      const fetch = async (target, options) =>
        target.includes("/contacts") ? new Response(body, init) : org.fetch(target, options);
      const api = createClient({ url: org.url, fetch });
      await expectAsync(api.list("contact")).toBeRejectedWithError(message);
      await expectAsync(api.get("contact", ito.id)).toBeRejectedWithError(message);
      await expectAsync(api.create("contact", {})).toBeRejectedWithError(message);
    });
  }
});
