import { readBatch, writeBatch } from "../../../src/runtime/odata/multipart.js";

describe("multipart", () => {
  const get = {
    method: "GET",
    url: "https://org.example/api/data/v9.2/accounts",
    headers: { Accept: "application/json" },
  };

  for (const asChangeSet of [false, true]) {
    it(`ends every line in CRLF, the last too (change set: ${asChangeSet})`, () => {
      const { body, type } = writeBatch([get], asChangeSet);
      expect(body.replaceAll("\r\n", "")).not.toMatch(/[\r\n]/);
      expect(body.endsWith(`\r\n--${type.split("=")[1]}--\r\n`)).toBeTrue();
    });
  }

  const part = (body) =>
    `--b\r\nContent-Type: application/http\r\nContent-ID: 7\r\n\r\nHTTP/1.1 200 OK\r\nETag: x\r\n\r\n${body}\r\n`;

  it("reads a part whose text looks like a boundary or a status line", () => {
    const text = JSON.stringify({ name: "\u2028--b\r\n--b--\nHTTP/1.1 500 No" });
    const [reply, ...rest] = readBatch(`${part(text)}--b--\r\n`);
    expect([reply.status, reply.text, rest]).toEqual([200, text, []]);
    expect(["content-id", "ETag", "Location"].map(reply.headers.get)).toEqual(["7", "x", null]);
  });

  it("gives nothing for a reply that is cut off anywhere", () => {
    const whole = `${part("{}")}${part("{}")}--b--`;
    for (let length = 0; length < whole.length; length++) expect(readBatch(whole.slice(0, length))).toBeUndefined();
  });
});
