import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";

describe("XMLHttpRequest during a verb", () => {
  const API = "/api/data/v9.2/";
  let org, form;

  beforeEach(() => {
    org = createDataverse({ metadata: [defineTable("account")], rows: { account: [{ name: "Kite" }] } });
    form = createForm({ org, table: "account", columns: ["name"] });
  });

  /** Sends a request from OnLoad, and gives it with its events. */
  async function send({ method = "GET", url = `${org.url}${API}accounts?$select=name`, async = true, body, prepare }) {
    const events = [];
    let request;
    await form.load(() => {
      request = new XMLHttpRequest();
      request.open(method, url, async);
      request.onreadystatechange = () => events.push(request.readyState);
      for (const type of ["load", "error", "abort", "loadend"]) request.addEventListener(type, () => events.push(type));
      prepare?.(request);
      request.send(body);
      events.push("sent");
    });
    return { request, events };
  }

  it("is answered by the organisation before the verb ends, and is logged", async () => {
    const { request, events } = await send({});
    expect(events).toEqual(["sent", 2, 3, 4, "load", "loadend"]);
    expect([request.status, request.statusText]).toEqual([200, "OK"]);
    expect(JSON.parse(request.response).value[0].name).toBe("Kite");
    expect(org.requests.map(({ status }) => status)).toEqual([200]);
  });

  it("is answered at once when it is synchronous, whatever the latency", async () => {
    org.latency = 60_000;
    const { request, events } = await send({
      method: "post",
      url: `${API}accounts`,
      async: false,
      body: JSON.stringify({ name: "Lärk" }),
      prepare: (request) => request.setRequestHeader("Content-Type", "application/json"),
    });
    expect(events).toEqual([4, "load", "loadend", "sent"]);
    expect(request.getResponseHeader("odata-entityid")).toContain(org.rows("account")[1].accountid);
    expect(org.rows("account")[1].name).toBe("Lärk");
  });

  it("reads the reply as the type that was asked for", async () => {
    const { request } = await send({ prepare: (request) => (request.responseType = "json") });
    expect(request.response.value.length).toBe(1);
  });

  it("meets the organisation's faults", async () => {
    org.failNext({ status: 503 });
    expect((await send({ async: false })).request.status).toBe(503);
    org.failNext({ connectionLost: "before" });
    form = createForm({ org, table: "account", columns: ["name"] });
    expect((await send({})).events).toEqual(["sent", 4, "error", "loadend"]);
    org.failNext({ connectionLost: "before" });
    form = createForm({ org, table: "account", columns: ["name"] });
    await expectAsync(send({ async: false })).toBeRejectedWith(jasmine.objectContaining({ name: "NetworkError" }));
  });

  it("can be aborted while the test holds it", async () => {
    org.hold();
    const { request, events } = await send({});
    request.abort();
    expect(events).toEqual(["sent", 4, "abort", "loadend"]);
    expect([request.readyState, request.status]).toEqual([0, 0]);
  });

  it("fails the verb with what a listener throws", async () => {
    const prepare = (request) => (request.onload = () => JSON.parse("{"));
    await expectAsync(send({ prepare })).toBeRejectedWithError(SyntaxError);
  });

  it("leaves other places to the class that was there, and puts that back", async () => {
    const before = Object.getOwnPropertyDescriptor(globalThis, "XMLHttpRequest");
    class Stub {
      open = (_, url) => (this.response = `stub of ${url}`);
      send = () => (this.status = 200);
      getAllResponseHeaders = () => "";
    }
    globalThis.XMLHttpRequest = Stub;
    try {
      expect((await send({ url: "texts.json", async: false })).request.responseText).toBe("stub of texts.json");
      expect(XMLHttpRequest).toBe(Stub);
    } finally {
      if (before) Object.defineProperty(globalThis, "XMLHttpRequest", before);
      else delete globalThis.XMLHttpRequest;
    }
  });
});
