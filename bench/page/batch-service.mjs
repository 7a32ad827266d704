import { contactId, SERVICE_ROOT } from "./contacts.mjs";
import { decode, encode, responseOf } from "./transport.mjs";

const BATCH = "batchresponse_5d1c9a40-7b52-4c1e-9f0a-3e8d2b6c4a17";
const CHANGE_SET = "changesetresponse_9b3e7f12-0c64-4d8a-a5b1-6f2c8e0d7a35";
const THROTTLED = JSON.stringify({ error: { code: "0x80072322", message: "Too many requests." } });

const enclose = (boundary, parts) =>
  `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join("")}--${boundary}--\r\n`;
const respond = (body) => responseOf(body, `multipart/mixed; boundary=${BATCH}`);

/** dataverse-ify ends its lines in LF alone, and encodes each row twice. The test kit would refuse both. */
export const batchText = (body) =>
  decode(body)
    .replace(/(?<!\r)\n/g, "\r\n")
    .replace(/^"\{.*/gm, (line) => JSON.parse(line));

function part(position, status, headers, body = "") {
  const outer = ["Content-Type: application/http", "Content-Transfer-Encoding: binary", `Content-ID: ${position + 1}`];
  return [...outer, "", `HTTP/1.1 ${status}`, "OData-Version: 4.0", ...headers, "", body].join("\r\n");
}

function createdPart(position, id) {
  const url = `${SERVICE_ROOT}contacts(${id})`;
  return part(position, "204 No Content", [`Location: ${url}`, `OData-EntityId: ${url}`]);
}

const asChangeSet = (parts) =>
  enclose(BATCH, [
    `Content-Type: multipart/mixed; boundary=${CHANGE_SET}\r\n\r\n${enclose(CHANGE_SET, parts).trimEnd()}`,
  ]);

/** Answers a change set of `count` creates with a reply that was written beforehand, so that it costs no time. */
export function changeSetService(count) {
  const body = encode(
    asChangeSet(Array.from({ length: count }, (_, number) => createdPart(number, contactId(number)))),
  );
  return () => respond(body);
}

/**
 * Answers a batch of contacts to create, and keeps nothing. `save` gets the number of each contact. `admit` is asked
 * for each write, or for a change set as a whole, and gives the seconds to wait if it refuses.
 */
export function batchService(save, admit = () => 0) {
  return ({ body }) => {
    const text = batchText(body);
    const rows = text.match(/^\{.*/gm).map((line) => JSON.parse(line));
    const create = (row, position) => {
      const number = Number(row.lastname.slice("Last ".length));
      save(number);
      return createdPart(position, row.contactid ?? contactId(number));
    };

    if (text.includes("multipart/mixed")) {
      const wait = admit(rows.length);
      const headers = { "Content-Type": "application/json", "Retry-After": wait };
      return wait ? new Response(THROTTLED, { status: 429, headers }) : respond(encode(asChangeSet(rows.map(create))));
    }
    const parts = rows.map((row, position) => {
      const wait = admit(1);
      if (!wait) return create(row, position);
      return part(
        position,
        "429 Too Many Requests",
        ["Content-Type: application/json", `Retry-After: ${wait}`],
        THROTTLED,
      );
    });
    return respond(encode(enclose(BATCH, parts)));
  };
}
