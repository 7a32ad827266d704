import { BATCH_HEADERS, batch, part } from "./batch-text.js";
import { id, sampleOrg } from "./sample-org.js";

describe("createDataverse, files", () => {
  let org, root, send, get, row;
  beforeEach(() => ({ org, root, send, get, row } = sampleOrg()));

  const column = `accounts(${id(1)})/fab_contract`;
  const BINARY = { "Content-Type": "application/octet-stream" };
  const bytes = Uint8Array.of(0, 255, 13, 10, 128);

  it("uploads, downloads and deletes", async () => {
    expect((await send("PATCH", column, bytes, { ...BINARY, "x-ms-file-name": "a.pdf" })).status).toBe(204);
    const response = await org.fetch(`${root}/${column}/$value`);
    expect(new Uint8Array(await response.arrayBuffer())).toEqual(bytes);
    expect(["x-ms-file-name", "x-ms-file-size", "mimetype"].map((name) => response.headers.get(name))).toEqual([
      "a.pdf",
      "5",
      "application/pdf",
    ]);
    const { json } = await get(`accounts(${id(1)})?$select=fab_contract,fab_contract_name`);
    expect([json.fab_contract, json.fab_contract_name]).toEqual([jasmine.stringMatching(/^[\da-f-]{36}$/), "a.pdf"]);
    const range = await get(`${column}/$value`, { Range: "bytes=2-3" });
    expect([range.status, range.text]).toEqual([206, "\r\n"]);
    await send("DELETE", column);
    expect((await get(`${column}/$value`)).status).toBe(404);
  });

  it("uploads in chunks, which must come in order", async () => {
    const begun = await send("PATCH", `${column}?x-ms-file-name=%C3%A9.txt`, undefined, {
      "x-ms-transfer-mode": "chunked",
    });
    const chunk = async (start, end) =>
      (
        await send("PATCH", begun.headers.get("Location"), bytes.slice(start, end), {
          ...BINARY,
          "Content-Range": `bytes ${start}-${end - 1}/5`,
        })
      ).status;
    expect([await chunk(3, 5), await chunk(0, 3), await chunk(0, 3), row("account", 1).fab_contract]).toEqual([
      400,
      206,
      206,
      null,
    ]);
    expect(await chunk(3, 5)).toBe(204);
    expect(row("account", 1).fab_contract).toEqual({ name: "é.txt", bytes });
  });

  it("refuses a file that is too big, has no name, or comes in a row", async () => {
    expect((await send("PATCH", `${column}?x-ms-file-name=a`, new Uint8Array(1025), BINARY)).outcome).toBe(
      "400 0x80044a02",
    );
    expect((await send("PATCH", column, bytes, BINARY)).status).toBe(400);
    expect((await send("PATCH", `accounts(${id(1)})`, { fab_contract: "AA==" })).status).toBe(400);
  });

  it("does not pass bytes through the text of a batch", async () => {
    const post = (request) => send("POST", "$batch", batch(request), BATCH_HEADERS);
    await send("PATCH", `${column}?x-ms-file-name=a`, bytes, BINARY);
    await expectAsync(post(part("GET", `${column}/$value`))).toBeRejectedWithError(/^not simulated/);
    await expectAsync(post(part("PATCH", `${column}?x-ms-file-name=a`))).toBeRejectedWithError(/^not simulated/);
  });

  it("takes an image as base64 in the row", async () => {
    await send("PATCH", `accounts(${id(1)})`, { entityimage: btoa("img") });
    expect((await get(`accounts(${id(1)})?$select=entityimage`)).json.entityimage).toBe(btoa("img"));
    expect((await get(`accounts(${id(1)})/entityimage/$value?size=full`)).text).toBe("img");
    expect((await get(`accounts(${id(2)})/entityimage/$value`)).status).toBe(204);
  });
});
