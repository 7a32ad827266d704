import { once } from "node:events";
import { cpSync } from "node:fs";
import { createServer, request } from "node:http";
import { text } from "node:stream/consumers";
import { startPreview } from "../../src/preview/server/preview.js";
import { useScratchProject } from "../support/scratch-project.js";
import { FIXTURE } from "./fixture.js";

describe("the preview's server", () => {
  let preview, port;
  beforeAll(async () => {
    preview = await startPreview({ project: FIXTURE, port: 0 });
    port = new URL(preview.url).port;
  });
  afterAll(() => preview.stop());

  /** Unlike fetch, it sends the path and the Host header as they are. */
  async function send(path, { body, ...options } = {}) {
    const [response] = await once(request({ host: "127.0.0.1", port, path, ...options }).end(body), "response");
    return { status: response.statusCode, headers: response.headers, text: await text(response) };
  }
  const createVan = (name, headers = {}) =>
    send("/api/data/v9.2/fab_vans", {
      method: "POST",
      headers: { "Content-Type": "application/json", ...headers },
      body: JSON.stringify({ fab_name: name }),
    });

  it("speaks the Web API, under its own URL", async () => {
    const { status, headers } = await createVan("Ünïcode 車");
    expect(status).toBe(204);
    expect(headers["odata-entityid"].startsWith(`${preview.url}api/data/v9.2/fab_vans(`)).toBeTrue();
    expect((await (await fetch(headers["odata-entityid"])).json()).fab_name).toBe("Ünïcode 車");
  });

  it("takes a URL as long as the platform does", async () => {
    const filter = encodeURIComponent(`fab_name eq '${"x".repeat(30_000)}'`);
    expect((await send(`/api/data/v9.2/fab_vans?$filter=${filter}`)).status).toBe(200);
  });

  it("passes a batch through with its line ends", async () => {
    const part = [
      "Content-Type: application/http",
      "Content-Transfer-Encoding: binary",
      "",
      "GET /api/data/v9.2/fab_regions HTTP/1.1",
    ];
    const { text } = await send("/api/data/v9.2/$batch", {
      method: "POST",
      headers: { "Content-Type": "multipart/mixed; boundary=b" },
      body: ["--b", ...part, "", "", "--b--", ""].join("\r\n"),
    });
    expect(text).toContain("HTTP/1.1 200 OK\r\n");
    expect(text).toContain('"fab_name":"North"');
  });

  it("refuses a foreign Host or Origin, and changes nothing", async () => {
    for (const headers of [
      { Host: `example.invalid:${port}` },
      { Host: `127.0.0.1.example.invalid:${port}` },
      { Host: "127.0.0.1" },
      { Origin: "https://example.invalid" },
      { Origin: "http://127.0.0.1" },
      { Origin: "null" },
    ]) {
      expect((await createVan("Foreign", headers)).status)
        .withContext(JSON.stringify(headers))
        .toBe(403);
      expect((await send("/preview/project", { headers })).status).toBe(403);
    }
    expect(preview.org.rows("fab_van").map((van) => van.fab_name)).not.toContain("Foreign");
  });

  it("sends localhost on to its own address", async () => {
    const { headers } = await send("/?rows=fab_van", { headers: { Host: `localhost:${port}` } });
    expect(headers.location).toBe(`${preview.url}?rows=fab_van`);
  });

  it("serves the built web resources, to its own page only", async () => {
    const { text, headers } = await send("/webresources/fab_/depot.js");
    expect(text).toContain("function onSeatsChange");
    expect(headers["cross-origin-resource-policy"]).toBe("same-origin");
  });

  it("gives the debugger each script's sources", async () => {
    const [, encoded] = /sourceMappingURL=data:.*base64,(.*)/.exec((await send("/WebResources/fab_/depot.js")).text);
    const { sources, sourcesContent } = JSON.parse(Buffer.from(encoded, "base64"));
    expect([sources, sourcesContent[0]]).toEqual([["src/depot.js"], jasmine.stringMatching(/^.. global Xrm/)]);
  });

  it("serves no other file of the project or the package", async () => {
    for (const path of [
      "/rows.json",
      "/src/depot.js",
      "/WebResources/../rows.json",
      "/WebResources/..%2Frows.json",
      "/preview/protocol.js",
      "/preview/../../package.json",
      "//",
    ]) {
      expect((await send(path)).status)
        .withContext(path)
        .toBe(404);
    }
  });

  it("refuses bad network settings", async () => {
    for (const body of ["{", '{"latency":-1}', '{"fault":"teapot"}']) {
      expect((await send("/preview/network", { method: "PATCH", body })).status).toBe(400);
    }
    expect((await send("/preview/network", { method: "PATCH", body: " ".repeat(2000) })).status).toBe(413);
  });
});

describe("formwright preview", () => {
  const project = useScratchProject();

  it("prints its URL, and serves until it is stopped", async () => {
    cpSync(FIXTURE, project.folder, { recursive: true });
    const stopping = new AbortController();
    let print;
    const printed = new Promise((resolve) => (print = (line) => line.includes("http") && resolve(line)));
    const running = project.run("preview --port 0", { print, signal: stopping.signal });
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await printed);
    expect(await (await fetch(url)).text()).toContain("<title>Formwright preview</title>");
    stopping.abort();
    expect((await running).code).toBe(0);
  });

  it("names a port that is taken", async () => {
    project.configure({});
    const other = createServer().listen(0, "127.0.0.1");
    await once(other, "listening");
    const { port } = other.address();
    expect(await project.fails(`preview --port ${port}`)).toContain(`Port ${port} is in use.`);
    other.close();
  });

  it("refuses a port that is no port, and a folder that is no project", async () => {
    expect((await project.run("preview --port 70000")).code).toBe(2);
    expect(await project.fails("preview --project . --port 0")).toContain("does not exist");
  });
});
